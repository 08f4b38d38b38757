using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>The commands that ask about the model.</summary>
internal static class ModelCommands
{
    public static void GetModel(ScriptContext context) => PrintModel(context, ModelOf(context));

    public static void PrintModel(ScriptContext context, TermEvaluator values)
    {
        TextWriter output = context.Replies.Regular;
        output.Write("(\n");
        foreach ((int symbol, Variable variable) in context.Signature.Constants)
        {
            Sort sort = context.Terms.Store.SortOf(variable);
            output.Write($"  (define-fun {context.Reader.Symbols.Quote(symbol)} () {Sorts.NameOf(sort)}\n    {Numbers.Format(values.Model[variable], sort)})\n");
        }

        context.Replies.Reply(")");
    }

    public static void GetValue(ScriptContext context, Items items)
    {
        Items terms = items.TakeList("terms in parentheses");
        items.End();
        TermEvaluator values = ModelOf(context);
        var pairs = new List<string>();
        do
        {
            int term = terms.Take("a term");
            pairs.Add($"({context.Reader.TextOf(term)} {Evaluate(context, term, values)})");
        }
        while (terms.Any);
        context.Replies.Reply($"({string.Join("\n ", pairs)})");
    }

    /// <summary>Z3's eval. Its options are accepted and have no effect, since our models are always complete.</summary>
    public static void Eval(ScriptContext context, Items items)
    {
        int term = items.Take("a term");
        while (items.Any)
        {
            items.Take(NodeKind.Keyword, "an option or a closing parenthesis");
            items.TakeAttributeValue();
        }

        context.Replies.Reply(Evaluate(context, term, ModelOf(context)));
    }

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

    private static string Evaluate(ScriptContext context, int term, TermEvaluator values) =>
        Numbers.Format(context.Elaborator.Evaluate(term, values, out Sort sort), sort);

    private static TermEvaluator ModelOf(ScriptContext context) =>
        !context.Settings.ProduceModels ? throw new CommandException(0, "model is not available: :produce-models is false")
        : context.Result?.Values ?? throw new CommandException(0, "model is not available");
}
