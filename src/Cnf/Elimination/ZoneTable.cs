using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Elimination;

/// <summary>
/// A relation on a few variables as a union of zones, none of which includes another. A zone stands for all the
/// paper's records that it contains, and for all their translates; an included zone is a dominated record.
/// </summary>
internal sealed class ZoneTable(int[] scope, Meter meter)
{
    private readonly int[] scope = scope;
    private readonly List<Zone> zones = [];

    public bool IsEmpty => zones.Count == 0;

    public int Count => zones.Count;

    public static ZoneTable Everything(int[] scope, Meter meter)
    {
        var table = new ZoneTable(scope, meter);
        table.Add(new Zone(scope.Length, meter));
        return table;
    }

    public ZoneTable Where(PairLiteral literal)
    {
        (int left, int right) = (Array.IndexOf(scope, literal.Left), Array.IndexOf(scope, literal.Right));
        var result = new ZoneTable(scope, meter);
        foreach (Zone zone in zones)
        {
            foreach (Interval interval in literal.Set.Within(zone[left, right]))
            {
                Zone narrowed = interval.Contains(zone[left, right]) ? zone : zone.Clone();
                _ = narrowed.Constrain(left, right, interval);
                result.Add(narrowed);
            }
        }

        return result;
    }

    /// <summary>Joins with a table on some of this one's variables.</summary>
    public ZoneTable Where(ZoneTable other)
    {
        int[] places = PlacesOf(other.scope);
        var result = new ZoneTable(scope, meter);
        foreach (Zone zone in zones)
        {
            foreach (Zone constraint in other.zones)
            {
                Zone both = zone.Clone();
                if (both.Constrain(constraint, places))
                {
                    result.Add(both);
                }
            }
        }

        return result;
    }

    /// <summary>Joins with a small block of any shape, which is so taken as one relation.</summary>
    public ZoneTable Where(ClauseView view, int block)
    {
        ZoneTable result = this;
        for ((int clause, int end) = view.ClausesOf(block); clause < end && !result.IsEmpty; clause++)
        {
            ZoneTable? union = null;
            foreach (PairLiteral literal in view[clause])
            {
                meter.Spend(100);
                ZoneTable satisfying = literal.IsName ? result.Where(view, literal.Block) : result.Where(literal);
                union = view[clause].Length == 1 ? satisfying : (union ?? new ZoneTable(scope, meter)).Absorb(satisfying);
            }

            result = union ?? new ZoneTable(scope, meter);
        }

        return result;
    }

    public ZoneTable Project(int[] remaining)
    {
        int[] places = PlacesOf(remaining);
        var result = new ZoneTable(remaining, meter);
        zones.ForEach(zone => result.Add(zone.Project(places)));
        return result;
    }

    /// <summary>The values of left - right.</summary>
    public DifferenceSet Project(int left, int right, bool integral)
    {
        int[] places = PlacesOf([left, right]);
        return DifferenceSet.Of(zones.ConvertAll(zone => zone[places[0], places[1]]), integral);
    }

    /// <summary>Gives the missing variables values that fit those of the others.</summary>
    public void Complete(Model model, int[] missing)
    {
        Rational?[] values = Array.ConvertAll(scope, variable => missing.Contains(variable) ? null : (Rational?)model[new Variable(variable)]);
        if (!zones.Exists(zone => zone.TryComplete(values)))
        {
            throw new InternalFaultException("no zone fits the values chosen above it");
        }

        for (int i = 0; i < scope.Length; i++)
        {
            model[new Variable(scope[i])] = values[i]!.Value;
        }
    }

    private int[] PlacesOf(int[] variables) => Array.ConvertAll(variables, variable => Array.IndexOf(scope, variable));

    private ZoneTable Absorb(ZoneTable other)
    {
        other.zones.ForEach(Add);
        return this;
    }

    private void Add(Zone zone)
    {
        if (!zones.Exists(existing => existing.Includes(zone)))
        {
            zones.RemoveAll(zone.Includes);
            zones.Add(zone);
            meter.Hold(zones.Count * Zone.BytesOf(scope.Length));
        }
    }
}
