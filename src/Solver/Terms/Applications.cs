using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>
/// The operations that are not linear. Each is worked out if its operands allow, and otherwise gets a fresh variable.
/// All throw <see cref="NotDifferenceException"/> for a division by zero, an enormous number, or a builder that does not defer.
/// </summary>
internal static class Applications
{
    public const string NotLinear = "it is not linear";

    private const int LargestExponent = 400_000;

    public static Term Divide(this TermBuilder terms, in Term a, in Term b) =>
        b.IsConstant ? terms.Multiply(a, Term.Of(Rational.One / Divisor(b))) : terms.Derive(Operation.Ratio, Sort.Real, a, b);

    /// <summary>Euclidean: the remainder is never negative.</summary>
    public static Term Quotient(this TermBuilder terms, in Term a, in Term b) =>
        b.IsConstant && (Divisor(b).Abs() == 1 || a.IsConstant)
            ? a.IsConstant ? Term.Of((a.Offset / b.Offset.Abs()).Floor() * b.Offset.Sign) : terms.Multiply(a, b)
            : terms.Derive(Operation.Quotient, Sort.Int, a, b);

    public static Term Remainder(this TermBuilder terms, in Term a, in Term b) =>
        b.IsConstant && (Divisor(b).Abs() == 1 || a.IsConstant)
            ? a.IsConstant ? Term.Of(a.Offset - (terms.Quotient(a, b).Offset * b.Offset)) : default
            : terms.Derive(Operation.Remainder, Sort.Int, a, b);

    public static Term Floor(this TermBuilder terms, in Term a) =>
        a.IsConstant ? Term.Of(a.Offset.Floor()) : terms.SortOf(a) == Sort.Int ? a : terms.Derive(Operation.Floor, Sort.Int, a);

    /// <summary>By squaring. Z3's versions disagree about negative exponents over Int, and 0 to the power 0 has no value.</summary>
    public static Term Power(this TermBuilder terms, Term root, in Term exponent)
    {
        if (!exponent.IsConstant || !exponent.Offset.TryGetInt64(out long count) || count is < 0 or > LargestExponent
            || (count == 0 && (!root.IsConstant || root.Offset.IsZero)))
        {
            throw new NotDifferenceException("its exponent is not a small positive whole number");
        }

        Term power = Term.Of(Rational.One);
        for (; count > 0; count /= 2)
        {
            power = count % 2 == 0 ? power : terms.Multiply(power, root);
            root = count == 1 ? root : terms.Multiply(root, root);
        }

        return power;
    }

    /// <summary>The variable for the table's value at the arguments.</summary>
    public static Variable Read(this TermBuilder terms, Table table, Term[] arguments) =>
        terms.Derive(new Derivation(Array.TrueForAll(arguments, argument => argument.IsConstant) ? Operation.Cell : Operation.Read, table.Sort, arguments, table));

    /// <summary>The value of an arithmetic operation on other operands.</summary>
    public static Term Apply(this TermBuilder terms, Operation operation, Term[] operands) => operation switch
    {
        Operation.Product => terms.Multiply(operands[0], operands[1]),
        Operation.Ratio => terms.Divide(operands[0], operands[1]),
        Operation.Quotient => terms.Quotient(operands[0], operands[1]),
        Operation.Remainder => terms.Remainder(operands[0], operands[1]),
        Operation.Floor => terms.Floor(operands[0]),
        _ => operands.Aggregate((sum, operand) => sum.Merge(operand)),
    };

    public static Term Derive(this TermBuilder terms, Operation operation, Sort sort, params Term[] operands) =>
        Term.Of(terms.Derive(new Derivation(operation, sort, operands)));

    private static Rational Divisor(in Term b) => b.Offset.IsZero ? throw new NotDifferenceException("it divides by zero") : b.Offset;
}
