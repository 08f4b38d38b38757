using System.Numerics;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Search;

/// <summary>Random formulas with much sharing, and constants on the edges of each integer width.</summary>
internal sealed class RandomFormulas(FormulaStore store, Random random)
{
    private static readonly BigInteger[] Units =
        [1, 1, 1, 1, 1500, 4096, BigInteger.One << 27, BigInteger.One << 31, BigInteger.One << 54, BigInteger.One << 63, BigInteger.Pow(10, 30)];

    private readonly BigInteger unit = Units[random.Next(Units.Length)];
    private readonly Sort sort = random.Next(2) == 0 ? Sort.Int : Sort.Real;
    private readonly List<Variable> numbers = [];
    private readonly List<Formula> made = [];

    public void Declare(int numberCount, int booleanCount)
    {
        if (numbers.Count == 0)
        {
            numbers.Add(Variable.ZeroOf(sort));
        }

        numbers.AddRange(Enumerable.Range(0, numberCount).Select(_ => store.NewVariable(sort)));
        made.AddRange(Enumerable.Range(0, booleanCount).Select(_ => store.Boolean(store.NewVariable(Sort.Bool))));
    }

    public void Rollback(StoreMark mark)
    {
        store.Rollback(mark);
        numbers.RemoveAll(variable => variable.Index >= mark.VariableCount);
        made.RemoveAll(formula => formula.Node >= mark.NodeCount);
    }

    public Formula Next(int depth)
    {
        Formula formula = random.Next(depth == 0 ? 3 : 12) switch
        {
            0 when made.Count > 0 => made[random.Next(made.Count)],
            < 3 => Atom(),
            < 6 => store.Or(Next(depth - 1), Next(depth - 1)),
            < 8 => store.And(Next(depth - 1), Next(depth - 1), Next(0)),
            8 => store.Xor(Next(depth - 1), Next(depth - 1)),
            9 => store.Ite(Next(0), Next(depth - 1), Next(depth - 1)),
            _ => Apart(),
        };
        made.Add(formula);
        return formula.NegatedIf(random.Next(4) == 0);
    }

    public Formula Clause(int size) => store.Or([.. Enumerable.Range(0, size).Select(_ => Next(0))]);

    public Variable Number() => numbers[random.Next(numbers.Count)];

    private Formula Atom()
    {
        (Variable left, Variable right) = (Number(), Number());
        return random.Next(5) switch
        {
            0 => store.Equal(left, right, Constant()),
            1 => store.LessThan(left, right, Constant()),
            _ => store.AtMost(left, right, Constant()),
        };
    }

    private Formula Apart()
    {
        (Variable left, Variable right) = (Number(), Number());
        return store.Or(store.AtMost(left, right, Constant()), store.AtMost(right, left, Constant()));
    }

    private Rational Constant() =>
        Rational.Of((unit * random.Next(-3, 3)) + random.Next(-1, 2), sort == Sort.Real && random.Next(6) == 0 ? random.Next(1, 4) : 1);
}
