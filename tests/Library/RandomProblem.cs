namespace DlSmt.Tests.Library;

/// <summary>A formula, and whether it holds at a point.</summary>
internal sealed record Claim(BoolExpr Expr, Func<long[], bool> Holds);

/// <summary>A term, and its value at a point.</summary>
internal sealed record Quantity(NumExpr Expr, Func<long[], long> At);

/// <summary>Draws expressions over three small integers and two Booleans, each beside its meaning in plain C#. A point has the five values.</summary>
internal sealed class RandomProblem(int seed, params string[] names)
{
    private const int Least = -1, Greatest = 2;

    private readonly Random random = new(seed);
    private readonly NumExpr[] numbers = [.. Enumerable.Range(0, 3).Select(index => Expr.IntVar(names.ElementAtOrDefault(index) ?? $"x{index}", Least, Greatest))];
    private readonly BoolExpr[] flags = [.. Enumerable.Range(3, 2).Select(index => Expr.BoolVar(names.ElementAtOrDefault(index) ?? $"p{index}"))];

    public static IEnumerable<long[]> Points =>
        from code in Enumerable.Range(0, 256) select new long[] { Least + (code & 3), Least + ((code >> 2) & 3), Least + ((code >> 4) & 3), (code >> 6) & 1, code >> 7 };

    public int Next(int below) => random.Next(below);

    public long[] PointOf(DlResult result) => [.. numbers.Select(number => (long)result.ValueOf(number)), .. flags.Select(flag => result.ValueOf(flag) ? 1 : 0)];

    public Claim[] Claims(int count, int depth = 1) => [.. Enumerable.Range(0, count).Select(_ => Claim(depth))];

    public Claim Claim(int depth = 1)
    {
        int flag = Next(2);
        switch (Next(depth == 0 ? 3 : 9))
        {
            case 0:
                return new(flags[flag], at => at[3 + flag] == 1);
            case 1 or 2 or 3:
                return Compare(Time(depth), Time(depth));
            case 4:
                return Compare(Tally(depth - 1), Constant(Next(4)));
            case 5:
                (Quantity Start, Quantity Duration, Claim Presence)[] tasks = [.. Enumerable.Range(0, Next(5)).Select(_ => Task(depth - 1))];
                return new(Expr.NoOverlap(tasks.Select(task => new DlTask(task.Start.Expr, task.Duration.Expr, task.Presence.Expr))), at =>
                    AreApart([.. tasks.Where(task => task.Presence.Holds(at)).Select(task => (task.Start.At(at), task.Start.At(at) + task.Duration.At(at)))]));
        }

        (Claim a, Claim b) = (Claim(depth), Claim(depth - 1));
        return Next(7) switch
        {
            0 => new(a.Expr == b.Expr, at => a.Holds(at) == b.Holds(at)),
            1 => new(a.Expr != b.Expr, at => a.Holds(at) != b.Holds(at)),
            2 => new(a.Expr.Implies(b.Expr), at => !a.Holds(at) || b.Holds(at)),
            3 => new(!a.Expr.Named("inner"), at => !a.Holds(at)),
            4 => new(Expr.If(flags[flag], a.Expr, b.Expr), at => (at[3 + flag] == 1 ? a : b).Holds(at)),
            _ => new(a.Expr | (b.Expr & !a.Expr), at => a.Holds(at) || b.Holds(at)),
        };
    }

    /// <summary>Adds an objective of any kind. The function gives its value, and the sign is -1 if that is maximised.</summary>
    public (Func<long[], long> At, int Sign) AddObjective(DlSolver solver, string group)
    {
        if (Next(4) == 0)
        {
            (Claim Claim, int Weight)[] wishes = [.. Claims(1 + Next(3)).Select(claim => (claim, Next(6) - 1))];
            Array.ForEach(wishes, wish => solver.AssertSoft(wish.Claim.Expr, wish.Weight, group));
            return (at => wishes.Sum(wish => wish.Claim.Holds(at) ? 0 : wish.Weight), 1);
        }

        (Quantity Term, int Factor)[] parts = [.. Enumerable.Range(0, 1 + Next(3)).Select(_ => (Next(4) == 0 ? Tally(0) : Time(1), Next(6) - 2))];
        int sign = Next(2) == 0 ? 1 : -1;
        (sign > 0 ? (Action<NumExpr>)solver.Minimize : solver.Maximize)(Expr.Sum(parts.Select(part => part.Factor * part.Term.Expr)));
        return (at => parts.Sum(part => part.Factor * part.Term.At(at)), sign);
    }

    private static bool AreApart((long Start, long End)[] tasks) =>
        tasks.Index().All(one => tasks.Take(one.Index).All(other => one.Item.End <= other.Start || other.End <= one.Item.Start));

    private static Quantity Constant(long value) => new(value, _ => value);

    private static Quantity Choose(Claim condition, Quantity then, Quantity otherwise) =>
        new(Expr.If(condition.Expr, then.Expr, otherwise.Expr), at => (condition.Holds(at) ? then : otherwise).At(at));

    private Claim Compare(Quantity a, Quantity b) => Next(6) switch
    {
        0 => new(a.Expr <= b.Expr, at => a.At(at) <= b.At(at)),
        1 => new(a.Expr >= b.Expr, at => a.At(at) >= b.At(at)),
        2 => new(a.Expr < b.Expr, at => a.At(at) < b.At(at)),
        3 => new(-a.Expr > -b.Expr, at => -a.At(at) > -b.At(at)),
        4 => new(a.Expr == b.Expr, at => a.At(at) == b.At(at)),
        _ => new(a.Expr != b.Expr, at => a.At(at) != b.At(at)),
    };

    /// <summary>A term that may be compared with any other of its kind.</summary>
    private Quantity Time(int depth)
    {
        (int index, int offset, int kind) = (Next(3), Next(3) - 1, Next(depth == 0 ? 4 : 9));
        Quantity[] terms = kind < 4 ? [] : [.. Enumerable.Range(0, 1 + Next(5)).Select(_ => Time(Next(4) == 0 ? depth : 0))];
        return kind switch
        {
            0 => Constant(offset),
            < 4 => new(numbers[index] + offset, at => at[index] + offset),
            < 6 => new(Expr.Max(terms.Select(term => term.Expr)), at => terms.Max(term => term.At(at))),
            < 8 => new(Expr.Min(terms.Select(term => term.Expr)), at => terms.Min(term => term.At(at))),
            _ => Choose(Claim(0), terms[0], terms[^1]),
        };
    }

    private Quantity Tally(int depth)
    {
        Claim[] claims = Claims(Next(6), depth);
        Quantity[] weighted = [.. claims.Select(claim => Choose(claim, Constant(Next(6) - 2), Constant(0)))];
        return Next(2) == 0 ? new(Expr.Count(claims.Select(claim => claim.Expr)), at => claims.Count(claim => claim.Holds(at)))
            : new(Expr.Sum(weighted.Select(term => term.Expr)), at => weighted.Sum(term => term.At(at)));
    }

    private (Quantity Start, Quantity Duration, Claim Presence) Task(int depth)
    {
        (Quantity start, Quantity end) = (Time(0), Time(0));
        Quantity duration = Next(4) switch
        {
            0 => new(end.Expr - start.Expr, at => end.At(at) - start.At(at)),
            1 => Choose(Claim(0), Constant(1), Constant(2)),
            _ => Constant(Next(3)),
        };
        return (start, duration, Next(2) == 0 ? new(true, _ => true) : Claim(depth));
    }
}
