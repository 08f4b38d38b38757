using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;
using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Commands;

/// <summary>Z3's commands for optimisation.</summary>
internal static class ObjectiveCommands
{
    public static void Optimise(ScriptContext context, Items items, bool maximises)
    {
        int node = items.Take();
        Value value = context.Elaborator.Elaborate(node);
        Term term = value.IsUndecidable ? throw context.Elaborator.Refusal(value, "optimise")
            : (Sorts.IsNumeric(value.Sort) ? context.Terms.TryFlatten(value.Number) : null)
            ?? throw new CommandException(context.Reader.Tree[node].Offset, "an objective must be an Int or Real term of fair size") { IsLimit = true };
        context.Stack.Add(new Goal(context.Reader.CompactTextOf(node), new TermObjective(term, maximises)));
    }

    public static void AssertSoft(ScriptContext context, Items items)
    {
        Value value = context.Elaborator.ElaborateFormula(items.Take());
        var goal = new Goal("", null, value.IsUndecidable ? throw context.Elaborator.Refusal(value) : value.Formula, Weight: 1);
        while (items.Any)
        {
            int key = items.Take();
            goal = (Word)context.Reader.Tree[key].Value switch
            {
                Word.Weight or Word.DecimalWeight => goal with { Weight = ReadWeight(context, items.Take()) },
                Word.Id => goal with { Name = items.TakeNode() is { IsSymbol: true } name ? context.Reader.Symbols.Quote(name.Value) : context.Reader.TextOf(items.Current) },
                _ => throw context.Reader.ErrorAt(key, "expected :weight or :id"),
            };
        }

        // A negative weight rewards the formula for being false.
        context.Stack.Add(goal.Weight.Sign >= 0 || value.Traits == Traits.None ? goal : throw new CommandException(0, Reasons.Quantifier) { IsLimit = true });
    }

    public static void GetObjectives(ScriptContext context)
    {
        if (context.Stack.Goals.Count > 0 && context.Result is null or { Verdict: Verdict.Unsat })
        {
            throw new CommandException(0, "objectives are not available");
        }

        IEnumerable<string> lines = (context.Result?.Objectives ?? []).Select(objective => objective.Bounds.IsExact
            ? $" ({objective.Name} {Format(objective.Bounds.Lower)})\n"
            : $" ({objective.Name}  (interval {Format(objective.Bounds.Lower)} {Format(objective.Bounds.Upper)}))\n");
        context.Replies.Reply($"(objectives\n{string.Concat(lines)})");
    }

    private static Rational ReadWeight(ScriptContext context, int node) =>
        context.Elaborator.Elaborate(node) is { Sort: Sort.Int or Sort.Real, IsUndecidable: false, Number.IsConstant: true } weight
            ? weight.Number.Offset
            : throw context.Reader.ErrorAt(node, "a weight must be a number");

    private static string Format(ObjectiveValue value)
    {
        if (value.Infinity != 0)
        {
            return value.Infinity > 0 ? "oo" : "(* (- 1) oo)";
        }

        string epsilon = value.Epsilon > 0 ? "epsilon" : "(* (- 1.0) epsilon)";
        return value.Epsilon == 0 ? Numbers.Format(value.Value, Sort.Int)
            : value.Value.IsZero ? epsilon
            : $"(+ {Numbers.Format(value.Value, Sort.Real)} {epsilon})";
    }
}
