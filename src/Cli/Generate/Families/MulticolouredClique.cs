using System.CommandLine;
using DlSmt.Cli.Generate.Instances;

namespace DlSmt.Cli.Generate.Families;

/// <summary>Multicoloured Clique, reduced to Multi-dimensional Partitioned Subset Sum and on to difference logic. A row of the grid is a colour.</summary>
internal sealed class MulticolouredClique : IInstance
{
    private readonly GridGraph graph;
    private readonly PartitionedSubsetSum sums;
    private readonly bool unitConstants;

    public MulticolouredClique(GridGraph graph, bool unitConstants)
    {
        (this.graph, this.unitConstants) = (graph, unitConstants);
        sums = Reduce(graph);
        Family.LimitSize(unitConstants ? sums.UnitConstraintEstimate : 0);
    }

    public static Command Command()
    {
        var family = new Family("clique", "Multicoloured Clique, reduced through MPSS to D(2,1) with bounded treewidth");
        Option<int> colours = family.Number("--colours", 2, 2, 20, "Colours, which is the size of the clique");
        Option<int> size = family.Number("--size", 1, 1, 100, "Vertices of each colour");
        Option<double> density = family.Probability("--density", 0.5, "Chance of an edge between vertices of different colours");
        Option<string> target = family.Choice("--class", "d2 stops before the constants are written in unary", "d21", "d2");
        Option<bool> planted = family.Planted();
        return family.Build((parsed, dice) => new MulticolouredClique(
            GridGraph.Draw(parsed.GetValue(colours), parsed.GetValue(size), parsed.GetValue(density), parsed.GetValue(planted) ? true : null, dice),
            unitConstants: parsed.GetValue(target) == "d21"));
    }

    public bool? Decide() => graph.HasTransversal(joined: true);

    public void Write(BenchmarkWriter writer) => sums.Write(new UnaryGadgets(writer, unitConstants));

    private static PartitionedSubsetSum Reduce(GridGraph graph)
    {
        // The paper's set starts at 0, but a vector of size 0 could never be chosen.
        long[] sidon = [.. SidonSet.Of(graph.Rows * graph.Columns).Select(member => member + 1)];
        long[][] vertices = [.. sidon.Chunk(graph.Columns)];
        long total = sidon[^1] + sidon[^2] + 1;
        ILookup<(int, int), long> edges = graph.Edges.ToLookup(
            edge => (edge.First.Row, edge.Second.Row),
            edge => total - vertices[edge.First.Row][edge.First.Column] - vertices[edge.Second.Row][edge.Second.Column]);
        return new PartitionedSubsetSum(total, vertices, [.. PartitionedSubsetSum.Coordinates(graph.Rows).Select(pair => edges[pair].ToArray())]);
    }
}
