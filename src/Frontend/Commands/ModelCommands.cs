using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>The commands about the model.</summary>
internal static class ModelCommands
{
    public static void GetModel(ScriptContext context) => new ModelPrinter(context, ModelOf(context)).PrintModel();

    public static void GetValue(ScriptContext context, Items items)
    {
        TermEvaluator values = ModelOf(context);
        List<string> pairs = items.TakeList().ToList().ConvertAll(term => $"({context.Reader.TextOf(term)} {Evaluate(context, term, values)})");
        context.Replies.Reply($"({string.Join("\n ", pairs)})");
    }

    /// <summary>Z3's eval. Its options have no effect, since our models are always complete.</summary>
    public static void Eval(ScriptContext context, Items items) => context.Replies.Reply(Evaluate(context, items.Take(), ModelOf(context)));

    public static void GetAssignment(ScriptContext context)
    {
        TermEvaluator values = ModelOf(context);
        var pairs = new List<string>();
        foreach ((int symbol, Value value) in context.Signature.Labels)
        {
            if (value is { Sort: Sort.Bool, IsUndecidable: false } && value.TruthIn(values) is { } holds)
            {
                pairs.Add($"({context.Reader.Symbols.Quote(symbol)} {(holds ? "true" : "false")})");
            }
        }

        context.Replies.Reply($"({string.Join(' ', pairs)})");
    }

    /// <summary>Declares the name if it is new, as Z3 does. Only a constant of sort Bool, Int or Real gets the value.</summary>
    public static void ModelAdd(ScriptContext context, Items items)
    {
        Node name = items.TakeNode();
        (int Symbol, Sort Sort)[] parameters = context.Elaborator.SortedVariables(context.Reader.Tree, items.TakeList());
        Sort sort = context.Signature.Sorts.Resolve(context.Reader.Tree, items.Take());
        if (context.Signature[name.Value].Kind == BindingKind.None)
        {
            DeclarationCommands.Declare(context, name, Array.ConvertAll(parameters, parameter => parameter.Sort), sort);
        }

        if (parameters.Length == 0 && context.Signature[name.Value] is { Kind: BindingKind.Variable or BindingKind.Formula, Sort: < Sorts.Foreign } binding
            && !Words.IsFixed((Word)name.Value) && context.Elaborator.Elaborate(items.Take()) is { Traits: Traits.None } value && Sorts.Accepts(binding.Sort, value))
        {
            context.Stack.Edits.Set(name.Value, context.Signature.VariableOf(binding), value);
        }
    }

    private static string Evaluate(ScriptContext context, int term, TermEvaluator values) => context.Elaborator.Evaluate(term, values, new ModelPrinter(context, values).Format);

    private static TermEvaluator ModelOf(ScriptContext context) =>
        !context.Settings.ProduceModels ? throw new CommandException(0, "model is not available: :produce-models is false")
        : context.Result?.Values ?? throw new CommandException(0, "model is not available");
}
