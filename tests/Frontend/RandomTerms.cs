using System.Numerics;
using CsCheck;
using DlSmt.Tests.Support;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Frontend;

/// <summary>Values of x0, x1 and x2 above their bases, and of p and q.</summary>
internal sealed record Assignment(Rational[] Numbers, bool P, bool Q);

/// <summary>The text of a term beside its meaning, which owes nothing to the front end.</summary>
internal sealed record Expression<T>(string Text, Func<Assignment, T> In);

/// <summary>
/// Random difference logic in all its spellings. Each variable appears with a base subtracted, so that the constants
/// which the solver sees can be huge while the values that matter stay few enough to try.
/// </summary>
internal sealed class RandomTerms
{
    public const int VariableCount = 3;

    private static readonly (string Name, Func<Rational, Rational, bool> Holds)[] Relations =
        [("<=", (a, b) => a <= b), ("<", (a, b) => a < b), (">=", (a, b) => a >= b), (">", (a, b) => a > b), ("=", (a, b) => a == b), ("distinct", (a, b) => a != b)];

    private readonly Gen<Expression<Rational>> constant;
    private readonly Gen<Expression<Rational>> leaf;

    public RandomTerms(bool isReal, BigInteger[] bases)
    {
        IsReal = isReal;
        Bases = bases;
        constant = Gen.Int[-2, 2].Select(Constant);
        leaf = Gen.Frequency((5, Gen.Int[0, VariableCount - 1].Select(Variable)), (1, constant));
        Gen<Expression<bool>> simple = Gen.Frequency((2, Gen.Bool.Select(Flag)), (3, Atom(leaf)));
        Gen<Expression<Rational>> point = Gen.Frequency((6, leaf), (3, Point(simple)), (1, Tower(simple)));
        Gen<Expression<bool>> atom = Gen.Frequency((1, simple), (8, Atom(point)), (1, Counting(simple, point)));
        Formula = Gen.OneOf(atom, Connective(atom), Connective(Gen.OneOf(atom, Connective(simple))));
    }

    public bool IsReal { get; }

    public BigInteger[] Bases { get; }

    public Gen<Expression<bool>> Formula { get; }

    public string Prelude
    {
        get
        {
            string sort = IsReal ? "Real" : "Int";
            return Script.Each(VariableCount, index => $"(declare-const x{index} {sort})") + "(declare-const p Bool)(declare-fun q () Bool)\n"
                + $"(define-fun most ((a {sort}) (x0 {sort})) {sort} (ite (< a x0) x0 a))(define-fun back ((a {sort}) (b {sort})) {sort} (- a b))\n";
        }
    }

    public string Number(BigInteger value) => value.Sign < 0 ? $"(- {Number(-value)})" : IsReal ? $"{value}.0" : $"{value}";

    public Expression<Rational> Variable(int index) => new($"(- x{index} {Number(Bases[index])})", at => at.Numbers[index]);

    private static Expression<bool> Flag(bool first) => first ? new("p", at => at.P) : new("q", at => at.Q);

    private static Expression<T> Ite<T>(Expression<bool> condition, Expression<T> then, Expression<T> otherwise) =>
        new($"(ite {condition.Text} {then.Text} {otherwise.Text})", at => condition.In(at) ? then.In(at) : otherwise.In(at));

    private static Gen<Expression<bool>> Connective(Gen<Expression<bool>> operand) =>
        Gen.Select(Gen.Int[0, 8], operand, operand, operand, Expression<bool> (kind, a, b, c) => kind switch
        {
            0 => new($"(or {a.Text} {b.Text})", at => a.In(at) || b.In(at)),
            1 => new($"(not {a.Text})", at => !a.In(at)),
            2 => new($"(and {a.Text} (or {b.Text} {c.Text}))", at => a.In(at) && (b.In(at) || c.In(at))),
            3 => new($"(=> {a.Text} {b.Text} {c.Text})", at => !a.In(at) || !b.In(at) || c.In(at)),
            4 => new($"(xor {a.Text} {b.Text} {c.Text})", at => a.In(at) ^ b.In(at) ^ c.In(at)),
            5 => new($"(= {a.Text} {b.Text} {c.Text})", at => a.In(at) == b.In(at) && b.In(at) == c.In(at)),
            6 => new($"(distinct {a.Text} {b.Text})", at => a.In(at) != b.In(at)),
            7 => new($"(let ((p {a.Text}) (q {b.Text})) (let ((p q) (q p)) (or p (not q))))", at => b.In(at) || !a.In(at)),
            _ => Ite(a, b, c),
        });

    private Expression<Rational> Constant(int value) => new(Number(value), _ => value);

    private Gen<Expression<Rational>> Point(Gen<Expression<bool>> condition) =>
        Gen.Select(Gen.Int[0, 3], condition, leaf, leaf, constant, Expression<Rational> (kind, test, a, b, k) => kind switch
        {
            0 => new($"(+ {k.Text} {a.Text})", at => a.In(at) + k.In(at)),
            1 => new($"(back {a.Text} {k.Text})", at => a.In(at) - k.In(at)),
            2 => new($"(most {a.Text} {b.Text})", at => Rational.Max(a.In(at), b.In(at))),
            _ => Ite(test, a, b),
        });

    /// <summary>Shared ite terms, with enough cases to be named rather than lifted.</summary>
    private Gen<Expression<Rational>> Tower(Gen<Expression<bool>> condition) =>
        Gen.Select(Gen.Select(condition, Gen.Int[-1, 1]).Array[5, 7], Gen.Select(condition, leaf, leaf, Ite), (steps, start) => new Expression<Rational>(
            $"(let ((t {start.Text})) {string.Concat(steps.Select(step => $"(let ((t (ite {step.Item1.Text} (+ t {Number(step.Item2)}) t))) "))}t{new string(')', steps.Length + 1)}",
            at => start.In(at) + steps.Sum(step => step.Item1.In(at) ? step.Item2 : 0)));

    private Gen<Expression<bool>> Counting(Gen<Expression<bool>> condition, Gen<Expression<Rational>> point) =>
        Gen.Select(Seeded.OneOf(Relations), Gen.Select(condition, constant, constant, Ite).Array[1, 8], point, point, (relation, summands, a, b) => new Expression<bool>(
            $"({relation.Name} (+ {a.Text} {string.Join(' ', summands.Select(summand => summand.Text))}) {b.Text})",
            at => relation.Holds(summands.Aggregate(a.In(at), (sum, summand) => sum + summand.In(at)), b.In(at))));

    private Gen<Expression<bool>> Atom(Gen<Expression<Rational>> point) =>
        Gen.Select(Gen.Int[0, 7], Seeded.OneOf(Relations), point, point, leaf, Gen.Int[-2, 2], Expression<bool> (kind, relation, a, b, c, k) =>
        {
            (string name, Func<Rational, Rational, bool> holds) = relation;

            // Over Real, only whole constants keep the brute force complete.
            int scaled = IsReal ? 3 * k : (2 * k) + 1;
            return kind switch
            {
                0 => new($"({name} {a.Text} {b.Text})", at => holds(a.In(at), b.In(at))),
                1 => new($"({name} (- {a.Text}) {Number(k)})", at => holds(-a.In(at), k)),
                2 => new($"({name} (abs (- {a.Text} {b.Text})) {Number(k)})", at => holds((a.In(at) - b.In(at)).Abs(), k)),
                3 => new($"({name} {Number(scaled)} (+ (* {Number(3)} {a.Text}) (* {b.Text} {Number(-3)})))", at => holds(scaled, 3 * (a.In(at) - b.In(at)))),
                4 => new($"({name} {a.Text} {b.Text} {c.Text})", at => holds(a.In(at), b.In(at)) && holds(b.In(at), c.In(at)) && (name != "distinct" || holds(a.In(at), c.In(at)))),
                5 => new($"({name} (+ {a.Text} {c.Text}) (+ {c.Text} {b.Text} {Number(k)}))", at => holds(a.In(at), b.In(at) + k)),
                _ => new($"({name} (- {a.Text} {b.Text}) {Number(k)})", at => holds(a.In(at) - b.In(at), k)),
            };
        });
}
