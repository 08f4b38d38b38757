using DlSmt.Cli.Generate.Instances;
using DlSmt.Theory.Formulas;
using static DlSmt.Cli.Generate.Instances.BenchmarkWriter;

namespace DlSmt.Cli.Generate.Families;

/// <summary>Writes constraints on to - from, either as they stand or as gadgets whose constants are at most 1.</summary>
internal sealed class UnaryGadgets(BenchmarkWriter writer, bool unitConstants)
{
    private int helpers;

    public string[] Rising(string prefix, int count)
    {
        string[] points = writer.Declare(prefix, count);
        for (int i = 1; i < count; i++)
        {
            writer.Require(points[i], points[i - 1], ">=");
        }

        return points;
    }

    public void Exactly(string from, string to, long distance) => Path(from, to, "=", distance);

    public void LessThan(string from, string to, long distance)
    {
        // Over Int a path of strict steps could not rise at all, so the bound is closed first.
        bool closed = writer.Sort == Sort.Int;
        Path(from, to, closed ? "<=" : "<", closed ? distance - 1 : distance);
    }

    /// <summary>Allows the difference 0 and those above the distance, up to twice the distance; forbids those below it.</summary>
    public void TogetherOrFar(string from, string to, long distance)
    {
        if (!unitConstants)
        {
            writer.Clause(Difference(to, from, "=", 0), Difference(to, from, ">=", distance));
            return;
        }

        string[] chain = [from, .. Helpers((2 * distance) - 1), writer.Sort == Sort.Real ? to : Helpers(1)[0]];
        for (int i = 1; i < chain.Length; i++)
        {
            writer.Require(chain[i], chain[i - 1], ">=", 0);
            writer.Require(chain[i], chain[i - 1], "<=", 1);
        }

        for (int i = 2; i < chain.Length; i++)
        {
            ForbidHalfStep(chain[i - 2], chain[i]);
        }

        if (writer.Sort == Sort.Int)
        {
            // Whole steps are all 0 or all 1, so the end is free to lie anywhere in the chain's second half.
            writer.Require(chain[distance], to, "<=");
            writer.Require(to, chain[^1], "<=");
        }
    }

    /// <summary>If one of two neighbouring steps of a chain rises, so does the other.</summary>
    private void ForbidHalfStep(string first, string third)
    {
        if (writer.Sort == Sort.Real)
        {
            writer.Clause(Difference(third, first, "=", 0), Difference(third, first, ">", 1));
            return;
        }

        // Over Int, "> 1" is ">= 2". A helper one above the first point says that with constants of at most 1.
        string above = Helpers(1)[0];
        writer.Require(above, first, "=", 1);
        writer.RequireOneOf(third, above, [-1, 1]);
    }

    // The paper closes the path at its start instead of its end, which makes every output unsatisfiable.
    private void Path(string from, string to, string comparison, long distance)
    {
        if (!unitConstants || distance <= 1)
        {
            writer.Require(to, from, comparison, distance);
            return;
        }

        string[] path = [from, .. Helpers(distance - 1), to];
        for (int i = 1; i < path.Length; i++)
        {
            writer.Require(path[i], path[i - 1], comparison, 1);
        }
    }

    private string[] Helpers(long count) => [.. Enumerable.Range(0, (int)count).Select(_ => writer.Declare($"h{helpers++}"))];
}
