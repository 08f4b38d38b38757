using DlSmt.Theory;

namespace DlSmt.Cnf;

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

    /// <summary>Joins with a small formula of any shape, which is so taken as a relation without a clause form.</summary>
    public ZoneTable Where(Formula formula, FormulaStore store, PairReader pairs)
    {
        meter.Spend(100);
        if (IsEmpty || formula.Node == 0)
        {
            return formula == Formula.True ? this : new ZoneTable(scope, meter);
        }

        if (pairs.Read(formula) is { } literal)
        {
            return Where(literal);
        }

        ReadOnlySpan<Formula> operands = store.OperandsOf(formula);
        if (store.KindOf(formula) != FormulaKind.And)
        {
            (Formula then, Formula otherwise) = operands.Length == 2 ? (!operands[1], operands[1]) : (operands[1], operands[2]);
            return new ZoneTable(scope, meter)
                .Absorb(Where(operands[0], store, pairs).Where(then.NegatedIf(formula.IsNegated), store, pairs))
                .Absorb(Where(!operands[0], store, pairs).Where(otherwise.NegatedIf(formula.IsNegated), store, pairs));
        }

        ZoneTable result = formula.IsNegated ? new ZoneTable(scope, meter) : this;
        foreach (Formula operand in operands)
        {
            result = formula.IsNegated ? result.Absorb(Where(!operand, store, pairs)) : result.Where(operand, store, pairs);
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
