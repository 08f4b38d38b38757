using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Differences;

/// <summary>
/// A satisfiable conjunction of simple constraints on variables 0 to Size - 1, as the tightest upper bound on every
/// difference. Because the bounds are tightest, inclusion is a comparison, projection drops rows and columns, and
/// values can be chosen one at a time without backtracking.
/// </summary>
internal sealed class Zone
{
    private const int BytesPerBound = 24;
    private const int StepsPerBound = 4;

    private readonly Endpoint[] bounds;
    private readonly Meter meter;

    // Kept from the first call of Mark.
    private Stack<(int Cell, Endpoint Bound)>? trail;

    /// <summary>The zone that allows everything.</summary>
    public Zone(int size, Meter meter)
    {
        meter.Hold(BytesOf(size));
        meter.Spend(StepsPerBound * (((long)size * size) + 16));
        (Size, this.meter) = (size, meter);
        bounds = new Endpoint[size * size];
        Array.Fill(bounds, Endpoint.Infinity);
        for (int i = 0; i < size; i++)
        {
            bounds[(i * size) + i] = Rational.Zero;
        }
    }

    public int Size { get; }

    /// <summary>The values of left - right.</summary>
    public Interval this[int left, int right] => new(-bounds[(right * Size) + left], bounds[(left * Size) + right]);

    public static long BytesOf(int size) => (long)size * size * BytesPerBound;

    public Zone Clone()
    {
        var copy = new Zone(Size, meter);
        bounds.CopyTo(copy.bounds, 0);
        return copy;
    }

    /// <summary>Confines left - right to the interval. False, with nothing changed, if that leaves no solution.</summary>
    public bool Constrain(int left, int right, Interval interval)
    {
        if (this[left, right].Intersect(interval).IsEmpty)
        {
            return false;
        }

        Tighten(left, right, interval.High);
        Tighten(right, left, -interval.Low);
        return true;
    }

    /// <summary>Intersects with a zone whose variable i is places[i] here. After false this zone is of no use.</summary>
    public bool Constrain(Zone other, int[] places)
    {
        meter.Spend(StepsPerBound * other.bounds.Length);
        for (int i = 1; i < other.Size; i++)
        {
            for (int j = i - 1; j >= 0; j--)
            {
                if (!Constrain(places[i], places[j], other[i, j]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    public bool Includes(Zone other)
    {
        int cell = 0;
        while (cell < bounds.Length && bounds[cell] >= other.bounds[cell])
        {
            cell++;
        }

        meter.Spend(StepsPerBound * (cell + 1));
        return cell == bounds.Length;
    }

    /// <summary>What this zone says about the listed variables.</summary>
    public Zone Project(int[] places)
    {
        var shadow = new Zone(places.Length, meter);
        for (int i = 0; i < places.Length; i++)
        {
            for (int j = 0; j < places.Length; j++)
            {
                shadow.bounds[(i * places.Length) + j] = bounds[(places[i] * Size) + places[j]];
            }
        }

        return shadow;
    }

    /// <summary>Fills in the missing values. False, with nothing changed, if the given ones are outside the zone.</summary>
    public bool TryComplete(Rational?[] values)
    {
        for (int i = 0; i < Size; i++)
        {
            if (values[i] is { } given && !RangeOf(i, values).Contains(given))
            {
                return false;
            }
        }

        for (int i = 0; i < Size; i++)
        {
            values[i] ??= RangeOf(i, values).Pick();
        }

        return true;
    }

    public Rational[] Solution()
    {
        var values = new Rational?[Size];
        _ = TryComplete(values);
        return Array.ConvertAll(values, value => value!.Value);
    }

    /// <summary>A state that <see cref="Undo"/> can return to. It grows with every change.</summary>
    public int Mark()
    {
        trail ??= new();
        meter.Hold(2L * BytesPerBound * trail.Count);
        return trail.Count;
    }

    public void Undo(int mark)
    {
        while (trail!.Count > mark)
        {
            (int cell, Endpoint bound) = trail.Pop();
            bounds[cell] = bound;
        }
    }

    private Interval RangeOf(int variable, Rational?[] values)
    {
        Interval range = Interval.All;
        for (int other = 0; other < Size; other++)
        {
            if (values[other] is { } value)
            {
                range = range.Intersect(this[variable, other] + Interval.Point(value));
            }
        }

        return range;
    }

    private void Tighten(int left, int right, Endpoint bound)
    {
        if (bound >= bounds[(left * Size) + right])
        {
            return;
        }

        for (int row = 0; row < bounds.Length; row += Size)
        {
            Endpoint toRight = bounds[row + left] + bound;
            if (toRight >= bounds[row + right])
            {
                continue;
            }

            meter.Spend(2 * StepsPerBound * Size);
            for (int column = 0; column < Size; column++)
            {
                Endpoint through = toRight + bounds[(right * Size) + column];
                if (through < bounds[row + column])
                {
                    trail?.Push((row + column, bounds[row + column]));
                    bounds[row + column] = through;
                }
            }
        }
    }
}
