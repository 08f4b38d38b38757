using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

/// <summary>Where the terms behind fresh variables were written, for a check that cannot settle one.</summary>
internal sealed class Origins(TermBuilder terms)
{
    private readonly List<(int First, Passage Passage, int Offset)> origins = [];

    /// <summary>The fresh variables from a position on stand for the term at an offset.</summary>
    public void Add(int first, Passage passage, int offset) => origins.Add((first, passage, offset));

    /// <summary>Call after the terms have been rolled back.</summary>
    public void Trim()
    {
        while (origins.Count > 0 && origins[^1].First >= terms.Fresh.Count)
        {
            origins.RemoveAt(origins.Count - 1);
        }
    }

    /// <summary>The message for a deferred variable, with its position. One that a lemma made is blamed on the last term before it. Null if it is gone.</summary>
    public string? Refusal(Variable variable, string? cause = null)
    {
        int index = terms.Fresh.IndexOf(variable);
        if (index < 0 || origins.Count == 0)
        {
            return null;
        }

        (_, Passage passage, int offset) = origins[Math.Max(0, origins.FindLastIndex(origin => origin.First <= index))];
        Derivation derivation = terms.Fresh[index].Derivation;
        cause ??= derivation.Operation switch
        {
            Operation.Bound => $"{Comparison.Objection(derivation.Operands[0])}, and its variables may have infinitely many values",
            Operation.Read => "its arguments may have infinitely many values",
            Operation.Product => "it is not linear, and its factors may have infinitely many values",
            _ => "its divisor may be zero, or have infinitely many values",
        };
        return $"{passage.Locate(offset)}: cannot decide {passage.Excerpt(offset)}: {cause}";
    }
}
