using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>A multiple of a variable (Key is its index) or of a <see cref="Choice"/> (Key is the complement of its index).</summary>
internal readonly record struct Summand(int Key, Rational Coefficient)
{
    public bool IsChoice => Key < 0;
}

/// <summary>
/// A linear numeric term in normal form. Like a <see cref="Formula"/>, it is a handle that means something only to the
/// <see cref="TermBuilder"/> that made it. It has no sort of its own: an atom takes the sort of its variables.
/// </summary>
internal readonly struct Term : IEquatable<Term>
{
    // Null exactly when the term is Plus - Minus + Offset, which needs no allocation. Otherwise sorted by key, without zeros.
    private readonly Summand[]? parts;

    private Term(int plus, int minus, Summand[]? parts, Rational offset)
    {
        Plus = plus;
        Minus = minus;
        this.parts = parts;
        Offset = offset;
    }

    /// <summary>In a plain term, the index of the variable added, or 0 for none.</summary>
    public int Plus { get; }

    /// <summary>In a plain term, the index of the variable subtracted, or 0 for none.</summary>
    public int Minus { get; }

    public Rational Offset { get; }

    /// <summary>Whether the term is Plus - Minus + Offset.</summary>
    public bool IsPlain => parts is null;

    public bool IsConstant => parts is null && (Plus | Minus) == 0;

    public bool HasChoice => parts is not null && parts[0].IsChoice;

    public int PartCount => parts?.Length ?? Math.Sign(Plus) + Math.Sign(Minus);

    /// <summary>Sorted by key, so the newest choice comes first.</summary>
    public ReadOnlySpan<Summand> Parts => parts ?? PlainParts();

    /// <summary>Those of a term without choices.</summary>
    public Variable[] Variables => Array.ConvertAll(Parts.ToArray(), part => new Variable(part.Key));

    public static Term operator -(in Term a) => a.parts is null ? new(a.Minus, a.Plus, null, -a.Offset) : a.Times(-1);

    public static bool operator ==(in Term a, in Term b) => a.Equals(b);

    public static bool operator !=(in Term a, in Term b) => !a.Equals(b);

    public static Term Of(Rational constant) => new(0, 0, null, constant);

    public static Term Of(Variable variable) => new(variable.IsZero ? 0 : variable.Index, 0, null, default);

    /// <summary>From parts that are sorted by key and have no zero coefficient.</summary>
    public static Term Of(ReadOnlySpan<Summand> parts, Rational offset)
    {
        int plus = 0, minus = 0;
        foreach (Summand part in parts)
        {
            if (!part.IsChoice && plus == 0 && part.Coefficient == 1)
            {
                plus = part.Key;
            }
            else if (!part.IsChoice && minus == 0 && part.Coefficient == -1)
            {
                minus = part.Key;
            }
            else
            {
                return new Term(0, 0, parts.ToArray(), offset);
            }
        }

        return new Term(plus, minus, null, offset);
    }

    /// <summary>The variables of a plain term, with the other's zero for one that is missing.</summary>
    public (Variable Plus, Variable Minus) Ends(FormulaStore store) =>
        (Plus != 0 ? new Variable(Plus) : Variable.ZeroOf(store.SortOf(new Variable(Minus))),
            Minus != 0 ? new Variable(Minus) : Variable.ZeroOf(store.SortOf(new Variable(Plus))));

    /// <summary>Null unless the term is a positive multiple of a difference of one sort, plus a constant. One variable may be zero.</summary>
    public (Variable Plus, Variable Minus, Rational Factor)? AsDifference(FormulaStore store)
    {
        Rational factor = PartCount is 1 or 2 ? Parts[0].Coefficient.Abs() : Rational.Zero;
        return !factor.IsZero && Times(Rational.One / factor) is { IsPlain: true } unit && unit.Ends(store) is var (plus, minus) && store.SortOf(plus) == store.SortOf(minus)
            ? (plus, minus, factor)
            : null;
    }

    /// <summary>Its value in a model.</summary>
    /// <param name="choiceValues">By key, for a term that has choices.</param>
    public Rational ValueIn(Model model, Dictionary<int, Rational>? choiceValues = null)
    {
        Rational sum = Offset;
        foreach (Summand part in Parts)
        {
            sum += part.Coefficient * (part.IsChoice ? choiceValues![part.Key] : model[new Variable(part.Key)]);
        }

        return sum;
    }

    /// <summary>Takes time linear in both terms; <see cref="TermBuilder.Add"/> keeps long sums cheap.</summary>
    public Term Merge(in Term other)
    {
        if (parts is null && other.parts is null)
        {
            (int plus, int otherMinus) = Plus == other.Minus ? (0, 0) : (Plus, other.Minus);
            (int minus, int otherPlus) = Minus == other.Plus ? (0, 0) : (Minus, other.Plus);
            if ((plus == 0 || otherPlus == 0) && (minus == 0 || otherMinus == 0))
            {
                return new Term(plus | otherPlus, minus | otherMinus, null, Offset + other.Offset);
            }
        }

        return other.IsConstant ? new Term(Plus, Minus, parts, Offset + other.Offset) : MergeParts(Parts, other.Parts, Offset + other.Offset);
    }

    public Term Times(Rational factor)
    {
        if (IsConstant || factor.IsZero)
        {
            return Of(Offset * factor);
        }

        if (factor == 1)
        {
            return this;
        }

        Summand[] scaled = Parts.ToArray();
        foreach (ref Summand part in scaled.AsSpan())
        {
            part = part with { Coefficient = part.Coefficient * factor };
        }

        return Of(scaled, Offset * factor);
    }

    public bool Equals(Term other) =>
        Plus == other.Plus && Minus == other.Minus && Offset == other.Offset && parts.AsSpan().SequenceEqual(other.parts);

    public override bool Equals(object? obj) => obj is Term other && Equals(other);

    public override int GetHashCode()
    {
        int hash = HashCode.Combine(Plus, Minus, Offset);
        foreach (Summand part in parts.AsSpan())
        {
            hash = HashCode.Combine(hash, part);
        }

        return hash;
    }

    private static Term MergeParts(ReadOnlySpan<Summand> a, ReadOnlySpan<Summand> b, Rational offset)
    {
        var merged = new Summand[a.Length + b.Length];
        int count = 0;
        for (int i = 0, j = 0; i < a.Length || j < b.Length;)
        {
            Summand next = j == b.Length || (i < a.Length && a[i].Key < b[j].Key) ? a[i++]
                : i == a.Length || b[j].Key < a[i].Key ? b[j++]
                : new Summand(a[i].Key, a[i++].Coefficient + b[j++].Coefficient);
            if (!next.Coefficient.IsZero)
            {
                merged[count++] = next;
            }
        }

        return Of(merged.AsSpan(0, count), offset);
    }

    private Summand[] PlainParts() =>
        Minus == 0 ? (Plus == 0 ? [] : [new(Plus, 1)])
        : Plus == 0 ? [new(Minus, -1)]
        : Plus < Minus ? [new(Plus, 1), new(Minus, -1)] : [new(Minus, -1), new(Plus, 1)];
}
