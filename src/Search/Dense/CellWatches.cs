using System.Numerics;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Dense;

/// <summary>
/// For each cell of the matrix, the arcs that run against it, in the order in which a shrinking distance rules them out.
/// A cursor marks the first that is still possible, and the cell's alarm is set for that one.
/// </summary>
internal sealed class CellWatches<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly DistanceMatrix<T> matrix;
    private readonly int[] cursors;
    private Vec<CellWatch> watches = new();
    private Vec<(int Cell, int Cursor)> log = new();

    public CellWatches(DistanceMatrix<T> matrix, ScaledGraph<long> graph, Trail trail)
    {
        this.matrix = matrix;
        cursors = new int[graph.VertexCount * matrix.Stride];
        var open = new OpenArcs<long>(graph, trail);
        for (int index = 0, end = open.StartOf(graph.VertexCount); index < end; index++)
        {
            Arc<long> arc = open[index];
            int cell = matrix.CellOf(arc.To, arc.From);
            watches.Add(new CellWatch(arc.Guard, cell, T.CreateChecked(-arc.Weight)));
            if (index == 0 || open[index - 1].From != arc.From || open[index - 1].To != arc.To)
            {
                MoveCursor(cell, watches.Count - 1);
            }

            if (index + 1 == end || open[index + 1].From != arc.From || open[index + 1].To != arc.To)
            {
                watches.Add(new CellWatch(Literal.None, cell, T.MinValue));
            }
        }
    }

    public int LogLength => log.Count;

    public ref CellWatch this[int index] => ref watches[index];

    /// <summary>Moves the cell's cursor past the arcs that its distance now rules out, and returns their range.</summary>
    public (int Start, int End) Advance(int cell)
    {
        int start = cursors.At(cell);
        int end = start + 1;
        while (matrix[cell] < long.CreateTruncating(watches[end].RefutedBelow))
        {
            end++;
        }

        log.Add((cell, start));
        MoveCursor(cell, end);
        return (start, end);
    }

    public void Undo(int logLength)
    {
        while (log.Count > logLength)
        {
            (int cell, int cursor) = log.Pop();
            MoveCursor(cell, cursor);
        }
    }

    private void MoveCursor(int cell, int cursor)
    {
        cursors.At(cell) = cursor;
        matrix.SetAlarm(cell, watches[cursor].RefutedBelow);
    }

    internal readonly record struct CellWatch(Literal Guard, int Cell, T RefutedBelow);
}
