using System.CommandLine;
using DlSmt.Cli.Generate.Instances;
using static DlSmt.Cli.Generate.Instances.BenchmarkWriter;

namespace DlSmt.Cli.Generate.Families;

/// <summary>n x n Independent Set: choose a cell in each row of a grid so that no edge joins two chosen cells.</summary>
internal sealed class IndependentSet(GridGraph graph, string target) : IInstance
{
    private readonly int size = graph.Rows;

    public static Command Command()
    {
        var family = new Family("independent-set", "n x n Independent Set, reduced to D(4,0), D(3,1) or D(2,n^2)");
        Option<int> size = family.Number("--size", 6, 1, 1000, "Rows, and columns");
        Option<double> density = family.Probability("--density", 0.5, "Chance of an edge between two cells of different rows");
        Option<string> target = family.Choice("--class", "The class to reduce to", "d40", "d31", "d2");
        Option<bool> planted = family.Planted();
        return family.Build((parsed, dice) => new IndependentSet(
            GridGraph.Draw(parsed.GetValue(size), parsed.GetValue(size), parsed.GetValue(density), parsed.GetValue(planted) ? false : null, dice),
            parsed.GetValue(target)!));
    }

    public bool? Decide() => graph.HasTransversal(joined: false);

    public void Write(BenchmarkWriter writer)
    {
        switch (target)
        {
            case "d40":
                WriteOrderOnly(writer);
                break;
            case "d31":
                WriteTernary(writer);
                break;
            default:
                WriteBinary(writer);
                break;
        }
    }

    // The paper orders the columns downwards, which makes every output unsatisfiable.
    private void WriteOrderOnly(BenchmarkWriter writer)
    {
        (string[] rows, string[] columns) = WriteGrid(writer, step: "<", 0);
        foreach ((Cell a, Cell b) in graph.Edges)
        {
            writer.Clause([.. Differs(a), .. Differs(b)]);
        }

        string[] Differs(Cell cell) => [$"(< {rows[cell.Row]} {columns[cell.Column]})", $"(> {rows[cell.Row]} {columns[cell.Column]})"];
    }

    // The paper's x - y != z is no difference constraint. Here each cell has a token, which stays at or below the cell's
    // column if the cell is chosen, and is pushed up to a later column by a chosen neighbour there.
    private void WriteTernary(BenchmarkWriter writer)
    {
        (string[] rows, string[] columns) = WriteGrid(writer, step: "=", -1);
        var tokens = new Dictionary<Cell, string>();
        foreach ((Cell a, Cell b) in graph.Edges)
        {
            (Cell low, Cell high) = a.Column <= b.Column ? (a, b) : (b, a);
            if (low.Column == high.Column)
            {
                writer.Clause([.. Differs(low), .. Differs(high)]);
                continue;
            }

            if (!tokens.TryGetValue(low, out string? token))
            {
                tokens[low] = token = writer.Declare($"t{low.Row}_{low.Column}");
                writer.Clause([.. Differs(low), $"(<= {token} {columns[low.Column]})"]);
            }

            writer.Clause([.. Differs(high), $"(>= {token} {columns[high.Column]})"]);
        }

        string[] Differs(Cell cell) => Avoid(rows[cell.Row], columns[cell.Column], 0);
    }

    private void WriteBinary(BenchmarkWriter writer)
    {
        string zero = writer.Declare("z");
        string[] plain = writer.Declare("x", size);
        string[] scaled = writer.Declare("nx", size);
        long[] values = [.. Enumerable.Range(1, size)];
        for (int row = 0; row < size; row++)
        {
            writer.RequireOneOf(plain[row], zero, values);
            writer.RequireOneOf(scaled[row], plain[row], values.Select(value => (size - 1) * value));
            writer.RequireOneOf(scaled[row], zero, values.Select(value => size * value));
        }

        foreach ((Cell a, Cell b) in graph.Edges)
        {
            writer.Clause(Avoid(scaled[a.Row], plain[b.Row], (size * values[a.Column]) - values[b.Column]));
        }
    }

    /// <summary>Rising columns, and rows that each equal one of them.</summary>
    private (string[] Rows, string[] Columns) WriteGrid(BenchmarkWriter writer, string step, long constant)
    {
        string[] columns = writer.Declare("c", size);
        string[] rows = writer.Declare("r", size);
        foreach ((string before, string after) in columns.Zip(columns[1..]))
        {
            writer.Require(before, after, step, constant);
        }

        foreach (string row in rows)
        {
            writer.Require(columns[0], row, "<=");
            writer.Require(row, columns[^1], "<=");
            foreach ((string before, string after) in columns.Zip(columns[1..]))
            {
                writer.Clause($"(<= {row} {before})", $"(>= {row} {after})");
            }
        }

        return (rows, columns);
    }
}
