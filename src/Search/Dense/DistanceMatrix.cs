using System.Numerics;
using System.Runtime.Intrinsics;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Dense;

/// <summary>Cells of one vector that fell below their alarms: the vector's first cell, and a bit for each of those cells' bytes.</summary>
internal readonly record struct Alarm(int FirstCell, uint Bytes);

/// <summary>The lengths of a matrix's logs at some moment.</summary>
internal readonly record struct MatrixMark(int Vectors, int Bits);

/// <summary>
/// Shortest distances between all vertices, updated a vector at a time and undone from a log. Cell (i, j) bounds j - i.
/// Each cell has an alarm, and an update reports the cells that fell below theirs, so nothing ever scans the atoms.
/// </summary>
internal sealed unsafe class DistanceMatrix<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private const int ScanLimit = 128;

    private readonly int vertexCount;
    private readonly AlignedArray<T> distances;
    private readonly AlignedArray<T> alarms;

    // A solution of the active arcs, never positive. Undoing leaves it alone, so it remembers where the search has been.
    private readonly AlignedArray<T> potential;

    // The vectors of the row being spread that improve anything: column, distances, and a floor that is Infinity in idle lanes.
    private readonly AlignedArray<int> columns;
    private readonly AlignedArray<Vector256<T>> spread;
    private readonly AlignedArray<int> rows;

    // For each vertex, the tails of its incoming arcs as a set of bits.
    private readonly AlignedArray<ulong> predecessors;
    private readonly int wordsPerSet;
    private readonly VectorLog<T> log = new();
    private Vec<int> loggedBits = new();

    public DistanceMatrix(int vertexCount)
    {
        this.vertexCount = vertexCount;

        // An odd number of vectors in a row keeps a column's cells from sharing cache sets.
        Stride = (((vertexCount + Lanes - 1) / Lanes) | (vertexCount > 128 ? 1 : 0)) * Lanes;
        distances = new AlignedArray<T>(vertexCount * Stride, Infinity);
        alarms = new AlignedArray<T>(vertexCount * Stride, T.MinValue);
        potential = new AlignedArray<T>(Stride, T.Zero);
        columns = new AlignedArray<int>(Stride, 0);
        spread = new AlignedArray<Vector256<T>>((2 * Stride / Lanes) + 2, default);
        rows = new AlignedArray<int>(vertexCount + 1, 0);
        wordsPerSet = (vertexCount + 63) / 64;
        predecessors = new AlignedArray<ulong>(vertexCount * wordsPerSet, 0);
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            distances.Pointer[CellOf(vertex, vertex)] = T.Zero;
        }
    }

    public static T Infinity => T.MaxValue;

    /// <summary>No simple path may be longer than this, or shorter than its negation.</summary>
    public static long MaxLength => Math.Min(long.CreateTruncating(T.MaxValue) / 2, 1L << 58);

    public int Stride { get; }

    public MatrixMark Mark => new(log.Count, loggedBits.Count);

    public ReadOnlySpan<T> Potential => new(potential.Pointer, vertexCount);

    private static int Lanes => Vector256<T>.Count;

    /// <summary>Where there is no path, this is greater than any path's length.</summary>
    public long this[int from, int to] => this[CellOf(from, to)];

    public long this[int cell] => long.CreateTruncating(distances.Pointer[cell]);

    public int CellOf(int from, int to) => (from * Stride) + to;

    public void SetAlarm(int cell, T below) => alarms.Pointer[cell] = below;

    /// <summary>Adds an arc that shortens its own cell and closes no negative cycle. Returns the steps it took.</summary>
    public int Add(int from, int to, long weight, ref Vec<Alarm> alarmed)
    {
        int vectorCount = GatherColumns(from, to, T.CreateTruncating(weight));
        int rowCount = vertexCount <= ScanLimit ? ScanRows(from, to, weight) : WalkRows(from, to, weight);
        NotePredecessor(from, to);
        Spread(from, rowCount, vectorCount, ref alarmed);
        LowerPotential(from, to, weight);
        return 40 + (vertexCount / 2) + (rowCount * (4 + (2 * vectorCount)));
    }

    public void Undo(MatrixMark mark)
    {
        while (loggedBits.Count > mark.Bits)
        {
            int bit = loggedBits.Pop();
            predecessors.Pointer[bit >> 6] &= ~(1UL << bit);
        }

        log.Unwind(mark.Vectors, new Span<T>(distances.Pointer, vertexCount * Stride));
    }

    /// <summary>Makes the updates so far permanent.</summary>
    public void ClearLog()
    {
        loggedBits.Clear();
        log.Unwind(0, []);
    }

    private static Vector256<T> Offset(Vector256<T> row, Vector256<T> by) =>
        Vector256.ConditionalSelect(Vector256.Equals(row, Vector256.Create(Infinity)), row, row + by);

    /// <summary>Only a column that the arc improves for its own tail can improve for any other row.</summary>
    private int GatherColumns(int from, int to, T weight)
    {
        T* tailRow = distances.Pointer + CellOf(from, 0);
        T* headRow = distances.Pointer + CellOf(to, 0);
        int* found = columns.Pointer;
        Vector256<T>* values = spread.Pointer;
        Vector256<T> by = Vector256.Create(weight);
        nint count = 0;
        for (int column = 0, end = vertexCount; column < end; column += Lanes)
        {
            Vector256<T> through = Offset(Vector256.Load(headRow + column), by);
            Vector256<T> improves = Vector256.LessThan(through, Vector256.Load(tailRow + column));
            found[count] = column;
            values[2 * count] = through;
            values[(2 * count) + 1] = improves ^ Vector256.Create(Infinity);
            count += improves.AsByte().ExtractMostSignificantBits() != 0 ? 1 : 0;
        }

        return (int)count;
    }

    private int ScanRows(int from, int to, long weight)
    {
        T* cells = distances.Pointer;
        int* found = rows.Pointer;
        nint count = 0;
        for (int row = 0, stride = Stride, end = vertexCount * stride; row < end; row += stride)
        {
            T toTail = cells[row + from];
            found[count] = row;

            // Two flags, since one compound condition compiles to an unpredictable branch.
            count += (toTail != Infinity ? 1 : 0) & (long.CreateTruncating(toTail) + weight < long.CreateTruncating(cells[row + to]) ? 1 : 0);
        }

        return (int)count;
    }

    /// <summary>A row improves only if the next vertex on its path to the tail does, so the rows can be found by walking back.</summary>
    private int WalkRows(int from, int to, long weight)
    {
        int words = wordsPerSet;
        ulong* tested = stackalloc ulong[2 * words];
        ulong* frontier = tested + words;
        T* tailColumn = distances.Pointer + from;
        T* headColumn = distances.Pointer + to;
        int* found = rows.Pointer;
        nint stride = Stride;
        nint count = 1;
        found[0] = from;
        tested[from >> 6] = 1UL << from;
        for (nint next = 0; next < count;)
        {
            for (; next < count; next++)
            {
                ulong* tails = predecessors.Pointer + (found[next] * words);
                found[next] *= (int)stride;
                for (int word = 0; word < words; word++)
                {
                    frontier[word] |= tails[word];
                }
            }

            for (int word = 0; word < words; word++)
            {
                for (ulong rest = frontier[word] & ~tested[word]; rest != 0; rest &= rest - 1)
                {
                    nint vertex = (word << 6) + BitOperations.TrailingZeroCount(rest);
                    found[count] = (int)vertex;
                    count += long.CreateTruncating(tailColumn[vertex * stride]) + weight < long.CreateTruncating(headColumn[vertex * stride]) ? 1 : 0;
                }

                tested[word] |= frontier[word];
            }
        }

        return (int)count;
    }

    private void NotePredecessor(int from, int to)
    {
        int bit = (to * wordsPerSet * 64) + from;
        if (((predecessors.Pointer[bit >> 6] >> bit) & 1) == 0)
        {
            predecessors.Pointer[bit >> 6] |= 1UL << bit;
            loggedBits.Add(bit);
        }
    }

    private void Spread(int from, int rowCount, int vectorCount, ref Vec<Alarm> alarmed)
    {
        (int[] loggedCells, Vector256<T>[] loggedVectors, nint logged) = log.Reserve(rowCount * vectorCount);
        alarmed.Reserve(rowCount * vectorCount);
        T* cells = distances.Pointer;
        T* alarmCells = alarms.Pointer;
        int* columnOf = columns.Pointer;
        Vector256<T>* values = spread.Pointer;
        fixed (int* cellLog = loggedCells)
        fixed (Vector256<T>* vectorLog = loggedVectors)
        fixed (Alarm* alarmLog = alarmed.Items)
        {
            // Every entry is written and only the wanted ones are counted, since the branches would be unpredictable.
            Alarm* alarm = alarmLog;
            for (int* row = rows.Pointer, end = row + rowCount; row < end; row++)
            {
                nint rowStart = *row;
                Vector256<T> toTail = Vector256.Create(cells[rowStart + from]);
                for (nint i = 0; i < vectorCount; i++)
                {
                    nint cell = rowStart + columnOf[i];
                    Vector256<T> before = Vector256.Load(cells + cell);
                    Vector256<T> after = Vector256.Min(before, Vector256.Max(toTail + values[2 * i], values[(2 * i) + 1]));
                    after.Store(cells + cell);
                    cellLog[logged] = (int)cell;
                    vectorLog[logged] = before;
                    logged += Vector256.LessThan(after, before).AsByte().ExtractMostSignificantBits() != 0 ? 1 : 0;
                    uint bytes = Vector256.LessThan(after, Vector256.Load(alarmCells + cell)).AsByte().ExtractMostSignificantBits();
                    *alarm = new Alarm((int)cell, bytes);
                    alarm += bytes != 0 ? 1 : 0;
                }
            }

            alarmed.SetCount((int)(alarm - alarmLog));
        }

        log.Commit((int)logged);
    }

    private void LowerPotential(int from, int to, long weight)
    {
        long reached = long.CreateTruncating(potential.Pointer[from]) + weight;
        if (reached >= long.CreateTruncating(potential.Pointer[to]))
        {
            return;
        }

        if (reached >= -MaxLength)
        {
            LowerPotentialFrom(to, T.CreateTruncating(reached));
            return;
        }

        new Span<T>(potential.Pointer, Stride).Clear();
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            LowerPotentialFrom(vertex, T.Zero);
        }
    }

    private void LowerPotentialFrom(int vertex, T value)
    {
        T* row = distances.Pointer + CellOf(vertex, 0);
        Vector256<T> by = Vector256.Create(value);
        for (int column = 0; column < vertexCount; column += Lanes)
        {
            Vector256.Min(Vector256.Load(potential.Pointer + column), Offset(Vector256.Load(row + column), by)).Store(potential.Pointer + column);
        }
    }
}
