using DlSmt.Cli.Generate.Proofs;

namespace DlSmt.Cli.Generate.Instances;

internal readonly record struct Cell(int Row, int Column);

/// <summary>A graph on the cells of a grid. Each edge joins two rows, and names the earlier one first.</summary>
internal sealed record GridGraph(int Rows, int Columns, IReadOnlyList<(Cell First, Cell Second)> Edges)
{
    /// <summary>A random graph. Planting true hides a clique with a cell in each row, and false an independent set.</summary>
    public static GridGraph Draw(int rows, int columns, double density, bool? planted, Dice dice)
    {
        Family.LimitSize(Math.Pow((double)rows * columns, 2) / 2);
        int[] hidden = dice.Values(rows, columns);
        return new GridGraph(rows, columns, [..
            from pair in dice.Edges(rows * columns, 1)
            let a = new Cell(pair.First / columns, pair.First % columns)
            let b = new Cell(pair.Second / columns, pair.Second % columns)
            let forced = hidden[a.Row] == a.Column && hidden[b.Row] == b.Column ? planted : null
            where a.Row != b.Row && (forced ?? dice.Chance(density))
            select (a, b)]);
    }

    /// <summary>Whether a cell can be chosen in each row so that all pairs are joined, or so that none is.</summary>
    public bool? HasTransversal(bool joined)
    {
        HashSet<(Cell, Cell)> edges = [.. Edges];
        return Backtracking.SearchPairs(Rows, Columns, (a, i, b, j) => edges.Contains((new(a, i), new(b, j))) == joined);
    }
}
