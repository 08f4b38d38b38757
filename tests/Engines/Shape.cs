using System.Numerics;
using CsCheck;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Engines;

/// <summary>A kind of random instance. Each assertion is a relation on Arity variables, with constants up to K.</summary>
internal sealed record Shape(int MostVariables, int Arity, int K, double Density)
{
    public int LeastVariables { get; init; } = 2;

    /// <summary>Booleans, and Int beside Real.</summary>
    public bool IsMixed { get; init; }

    /// <summary>Fractions, and constants near 2^31, 2^63 and 10^30.</summary>
    public bool HasAwkwardConstants { get; init; }

    /// <summary>Assertions draw their variables from this many neighbours on a cycle, which keeps the width low.</summary>
    public int Window { get; init; } = int.MaxValue;

    public Gen<Instance> Instances =>
        Gen.Select(Gen.Int[LeastVariables, MostVariables], Gen.Int[50, 150], Gen.Int[0, 1_000_000_000], (n, percent, seed) =>
            new Builder(this, new Random(seed)).Build(n, (int)Math.Ceiling(n * Density * percent / 100)));

    private sealed class Builder(Shape shape, Random random)
    {
        private readonly Instance instance = new();
        private Rational unit = Rational.One;

        private FormulaStore Store => instance.Store;

        public Instance Build(int n, int assertions)
        {
            Sort sort = Pick(Sort.Int, Sort.Real);
            bool mixes = shape.IsMixed && random.Next(3) == 0;
            Variable[] variables = [.. Enumerable.Range(0, n).Select(_ => Store.NewVariable(mixes ? Pick(sort, sort, sort, Sort.Bool, Sort.Int) : sort))];
            variables[0] = shape.LeastVariables < 8 && random.Next(3) == 0 ? Variable.ZeroOf(sort) : variables[0];
            if (shape.HasAwkwardConstants)
            {
                unit = Pick<Rational>(1, 1, 1, 7, Rational.Of(2, 3), 1L << 31, BigInteger.One << 63, BigInteger.Pow(10, 30));
            }

            for (int i = 0; i < assertions; i++)
            {
                int start = random.Next(n);
                Variable[] near = [.. Enumerable.Range(start, Math.Min(n, shape.Window)).Select(index => variables[index % n])];
                random.Shuffle(near);
                instance.Assert(Relation(near[..Math.Min(near.Length, random.Next(2, shape.Arity + 1))], random.Next(3)));
            }

            return instance;
        }

        private T Pick<T>(params T[] values) => values[random.Next(values.Length)];

        private Formula Relation(Variable[] scope, int depth)
        {
            Formula Operand() => Relation(scope, random.Next(depth));
            return depth == 0 ? Atom(scope) : random.Next(8) switch
            {
                0 => Store.Xor(Operand(), Operand()),
                1 => Store.Ite(Operand(), Operand(), Operand()),
                2 => Store.And(Operand(), Operand()),
                3 => Store.Or(Store.And(Operand(), Atom(scope)), Store.And(Operand(), Atom(scope))),
                _ => Store.Or(Operand(), Operand()),
            };
        }

        private Formula Atom(Variable[] scope)
        {
            Variable left = Pick(scope);
            Sort sort = Store.SortOf(left);
            if (sort == Sort.Bool)
            {
                return Store.Boolean(left).NegatedIf(Pick(true, false));
            }

            Variable[] partners = Array.FindAll(scope, other => other != left && Store.SortOf(other) == sort);
            Variable right = partners.Length > 0 ? Pick(partners) : Variable.ZeroOf(sort);
            Rational constant = (unit * random.Next(-shape.K, shape.K + 1)) + (unit > 1 ? random.Next(-1, 2) : 0);
            return (random.Next(3) == 0 ? Store.Equal(left, right, constant) : Store.AtMost(left, right, constant)).NegatedIf(Pick(true, false));
        }
    }
}
