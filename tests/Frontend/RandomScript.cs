using System.Numerics;
using CsCheck;
using DlSmt.Tests.Support;

namespace DlSmt.Tests.Frontend;

internal enum Move
{
    Assert,
    AssertNamed,
    Define,
    AssertDefined,
    Push,
    Pop,
    Check,
    CheckAssuming,
    IllFormed,
    ResetAssertions,
}

/// <summary>A check, with the text that leads up to it and all that is in force there. Unnamed formulas have no name.</summary>
internal sealed record Query(string Text, List<(string? Name, Expression<bool> Formula)> InForce);

/// <summary>A random incremental script.</summary>
internal sealed record RandomScript(RandomTerms Terms, bool IsGlobal, (Move Move, Expression<bool> Formula, int Count)[] Steps)
{
    private static readonly Gen<BigInteger> Base = Gen.Select(
        Seeded.OneOf<BigInteger>(0, 0, 1L << 15, 1L << 31, 1L << 62, BigInteger.One << 63, BigInteger.Pow(10, 30)), Gen.Int[-2, 2], Seeded.OneOf(1, 0, -1), (size, offset, sign) => (sign * size) + offset);

    private static readonly Gen<Move> AnyMove = Seeded.OneOf(
        [.. Enum.GetValues<Move>(), Move.Assert, Move.AssertNamed, Move.AssertNamed, Move.Push, Move.Push, Move.Pop, Move.Check, Move.Check]);

    public static Gen<RandomScript> Generator { get; } =
        Gen.Select(Gen.Bool, Base.Array[RandomTerms.VariableCount], (isReal, bases) => new RandomTerms(isReal, bases))
            .SelectMany(terms => Gen.Select(Gen.Bool, Gen.Select(AnyMove, terms.Formula, Gen.Int[1, 2]).Array[1, 24], (isGlobal, steps) => new RandomScript(terms, isGlobal, steps)));

    /// <param name="ground">Commands to assert at the bottom level.</param>
    /// <param name="portable">Whether to leave out what Z3 does differently.</param>
    public IEnumerable<Query> Queries(string ground, bool portable)
    {
        var asserted = new List<(int Level, string? Name, Expression<bool> Formula)>();
        var defined = new List<(int Level, string Name, Expression<bool> Formula)>();
        bool isGlobal = IsGlobal && !portable;
        string text = (isGlobal ? "(set-option :global-declarations true)" : "") + Terms.Prelude + ground;
        int level = 0, serial = 0;
        foreach ((Move move, Expression<bool> formula, int count) in Steps.Append((Move.Check, null!, 0)))
        {
            string name = $"n{serial++}";
            switch (move)
            {
                case Move.Assert or Move.AssertNamed:
                    text += move == Move.Assert ? $"(assert {formula.Text})\n" : $"(assert (! {formula.Text} :named {name}))\n";
                    asserted.Add((level, move == Move.Assert ? null : name, formula));
                    break;
                case Move.Define:
                    text += $"(define-fun {name} () Bool {formula.Text})\n";
                    defined.Add((level, name, formula));
                    break;
                case Move.AssertDefined when defined.Count > 0:
                    text += $"(assert {defined[serial % defined.Count].Name})\n";
                    asserted.Add((level, null, defined[serial % defined.Count].Formula));
                    break;
                case Move.Push:
                    (text, level) = (text + $"(push {count})\n", level + count);
                    break;
                case Move.Pop when level >= count:
                    (text, level) = (text + $"(pop {count})\n", level - count);
                    asserted.RemoveAll(entry => entry.Level > level);
                    defined.RemoveAll(entry => entry.Level > level && !isGlobal);
                    break;
                case Move.IllFormed when !portable:
                    text += $"(assert (and (! (not {formula.Text}) :named n{serial}) nonesuch))\n";
                    break;
                case Move.ResetAssertions when !portable && count == 1:
                    (text, level, asserted) = (text + "(reset-assertions)" + ground, 0, []);
                    defined = defined.ConvertAll(entry => entry with { Level = 0 });
                    break;
                case Move.Check or Move.CheckAssuming:
                    List<(string?, Expression<bool>)> inForce = asserted.ConvertAll(entry => (entry.Name, entry.Formula));
                    yield return move == Move.Check
                        ? new Query(text + "(check-sat)\n", inForce)
                        : new Query(text + $"(define-const {name} Bool {formula.Text})(check-sat-assuming ({name}))\n", [.. inForce, (name, formula)]);
                    text = "";
                    break;
            }
        }

        yield return new Query(text + $"(pop {level})(check-sat)\n", [.. asserted.Where(entry => entry.Level == 0).Select(entry => (entry.Name, entry.Formula))]);
    }

    public override string ToString() => string.Concat(Queries("", portable: false).Select(query => query.Text));
}
