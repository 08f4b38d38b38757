using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Pruning;

/// <summary>
/// Decides, at the root, the atoms that the edges there already decide, and retires the edges that add nothing to them.
/// It looks along paths through the best connected vertex, which are the variables' windows, and along chains of strict
/// orders. Narrow windows and long histories leave few choices open, and a propagator would find that out one by one.
/// </summary>
internal sealed class RootPruner(SatSolver sat, EdgeTable table, Effort effort, EngineOptions options)
{
    private const long MaxPath = 1L << 57;

    // Another round follows while one decides more than this share of the open edges.
    private const int OpenEdgesPerGain = 50;

    private Vec<PrunedArc> root = new();
    private Vec<PrunedArc> open = new();

    /// <summary>Needs a search without a theory.</summary>
    /// <param name="steps">About the most that chains may cost in each round.</param>
    public void Run(long steps)
    {
        var scaling = new Scaling(table, keepsOptional: true, mayRound: options.Uses(Technique.Rounding), effort);
        if (!scaling.PathBound.TryGetInt64(out long bound) || bound >= MaxPath)
        {
            return;
        }

        int busyBefore = table.BusyCount;
        open.Clear();
        root.Clear();
        for (int index = 0; index < table.Edges.Length; index++)
        {
            ref readonly Edge edge = ref table.Edges[index];
            if (!edge.IsIdle && scaling.WeightOf(edge).TryGetInt64(out long weight))
            {
                open.Add(new PrunedArc(index, edge.From, edge.To, weight));
            }
        }

        // A last round, in which no edge is newly refuted, retires what the one before made redundant.
        for (bool goesOn = true; sat.PropagateRoot() && SortOpen() is var wasOpen && wasOpen + root.Count > 0;)
        {
            int refuted = Apply(new Windows(root.Span, table.VertexCount, bound, effort), scaling, goesOn);
            refuted += Chains.CostOf(root.Span, table.VertexCount) <= steps && wasOpen > 0 ? Apply(new Chains(root.Span, open.Span, table.VertexCount, effort), scaling, goesOn) : 0;
            if (refuted == 0)
            {
                break;
            }

            goesOn = refuted * OpenEdgesPerGain > wasOpen;
        }

        options.Statistics.Add("pruned-edges", busyBefore - table.BusyCount);
    }

    /// <summary>Moves the edges whose guards have become true to the root, retires those with false ones, and counts the rest.</summary>
    private int SortOpen()
    {
        int kept = 0;
        effort.Spend(15L * open.Count);
        foreach (PrunedArc arc in open)
        {
            sbyte value = sat.Trail.ValueOf(table.Edges[arc.Index].Guard);
            if (value == 0)
            {
                open[kept++] = arc;
            }
            else if (value < 0 || table.Edges[arc.Index].IsOptional)
            {
                // An optional edge does not bind the sparse propagator, so nothing may be retired on its account.
                table.Retire(arc.Index, onlyIf: value < 0);
            }
            else
            {
                root.Add(arc);
            }
        }

        open.SetCount(kept);
        return kept;
    }

    private int Apply<TPaths>(TPaths paths, Scaling scaling, bool refutes)
        where TPaths : IRootPaths
    {
        int refuted = 0;
        for (int i = 0; refutes && i < open.Count; i++)
        {
            if (paths.Refutes(i, open[i]) && sat.Trail.ValueOf(table.Edges[open[i].Index].Guard) == 0)
            {
                sat.AddLemma([!table.Edges[open[i].Index].Guard]);
                refuted++;
            }
        }

        int kept = 0;
        for (int i = 0; i < root.Count; i++)
        {
            // A rounded weight may be nearly a whole step above the exact one.
            bool isImplied = paths.Implies(i, scaling.IsRounded ? root[i] with { Weight = root[i].Weight - 2 } : root[i]);
            table.Retire(root[i].Index, onlyIf: isImplied);
            root[kept] = root[i];
            kept += isImplied ? 0 : 1;
        }

        root.SetCount(kept);
        return refuted;
    }
}
