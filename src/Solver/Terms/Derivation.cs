using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Terms;

internal enum Operation : byte
{
    /// <summary>The sum of one choice and an anchor.</summary>
    Choice,

    /// <summary>The one operand.</summary>
    Name,

    /// <summary>The sum of the operands. It has no definition: lemmas tie it to them as far as a search needs.</summary>
    PartialSum,

    /// <summary>Whether the operand, a sum of variables that is no difference, is at most 0.</summary>
    Bound,

    /// <summary>Of two operands. With sort Bool there is a third, and it says whether that plus the product is at most 0.</summary>
    Product,

    /// <summary>Real division. It may have sort Bool as a product may.</summary>
    Ratio,

    /// <summary>Euclidean, like the remainder.</summary>
    Quotient,

    Remainder,

    Floor,

    /// <summary>The cell of a table that the operands' values select.</summary>
    Read,

    /// <summary>The cell at constant operands. It is the one kind whose value is free.</summary>
    Cell,
}

/// <summary>An uninterpreted function. Each is equal only to itself.</summary>
/// <param name="valueCount">If given, its values are the whole numbers below this.</param>
internal sealed class Table(Sort sort, int? valueCount = null)
{
    public Sort Sort => sort;

    public int? ValueCount => valueCount;
}

/// <summary>What a fresh variable stands for. Its operands mention only older variables.</summary>
internal sealed record Derivation(Operation Operation, Sort Sort, Term[] Operands, Table? Table = null)
{
    /// <summary>Whether no formula defines it, so that a check must tell cases apart.</summary>
    public bool IsDeferred => Operation is Operation.Bound or Operation.Product or Operation.Ratio or Operation.Read
        || (Operation is Operation.Quotient or Operation.Remainder && !Operands[1].IsConstant);

    public bool Equals(Derivation? other) =>
        other is not null && Operation == other.Operation && Sort == other.Sort && Table == other.Table && Operands.AsSpan().SequenceEqual(other.Operands);

    public override int GetHashCode() => Operands.Aggregate(HashCode.Combine(Operation, Table), HashCode.Combine);
}
