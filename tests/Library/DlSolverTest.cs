using System.Numerics;
using DlSmt.Tests.Support;

namespace DlSmt.Tests.Library;

public sealed class DlSolverTest
{
    private readonly DlSolver solver = new();
    private readonly NumExpr x = Expr.IntVar("x"), y = Expr.IntVar("y"), r = Expr.RealVar("r");
    private readonly BoolExpr p = Expr.BoolVar("p"), q = Expr.BoolVar("q");

    [Fact]
    public void Values_AreExact_AndOutliveTheirScope()
    {
        BigInteger huge = BigInteger.Pow(10, 30);
        solver.Push();
        solver.Assert(x - y == huge, y == -7, (3 * r) + 0.1m == 0, p & !q);
        DlResult result = solver.Check();
        solver.Pop();
        solver.Assert(x == 0);
        solver.Check().ValueOf(x).ShouldBe(0);

        result.ValueOf(x).ShouldBe(huge - 7);
        ((long)result.ValueOf(y)).ShouldBe(-7);
        result.ValueOf(r).ToString().ShouldBe("-1/30");
        result.ValueOf(y * r + Expr.If(p, 1, Expr.IntVar("unseen"))).ShouldBe(new ExactNumber(37, 30));
        (result.ValueOf(p), result.ValueOf(q | (x < y))).ShouldBe((true, false));
        Should.Throw<OverflowException>(() => (long)result.ValueOf(r));
    }

    [Fact]
    public void RandomSessions_AgreeWithEnumeration()
    {
        int[] verdicts = new int[3];
        for (int seed = 0; seed < 60 * Seeded.Scale; seed++)
        {
            RunSession(seed, verdicts);
        }

        Math.Min(verdicts[(int)DlStatus.Sat], verdicts[(int)DlStatus.Unsat]).ShouldBeGreaterThan(verdicts.Sum() / 5);
    }

    [Fact]
    public void SeparateSolvers_ShareExpressionsAcrossThreads()
    {
        BoolExpr[] problems = [.. Enumerable.Range(0, 16).Select(holes => Pigeons(6, 5 + (holes % 2)))];
        Parallel.For(0, 64, new ParallelOptions { MaxDegreeOfParallelism = 8 }, index =>
        {
            var own = new DlSolver(new DlOptions { Seed = index });
            own.Assert(problems[index % 16]);
            own.Check().Status.ShouldBe(index % 2 == 0 ? DlStatus.Unsat : DlStatus.Sat);
        });
    }

    [Fact]
    public void Core_HoldsOnlyTheAssumptionsAtFault()
    {
        BoolExpr early = x < 3, late = y > 7;
        solver.Assert(x > y);
        DlResult result = solver.Check([p, early, q, late, y > 7]);
        result.Core.ShouldBe([early, late]);
        Should.Throw<InvalidOperationException>(() => result.ValueOf(x));
        solver.Check().Status.ShouldBe(DlStatus.Sat);
    }

    [Fact]
    public void Core_IsShrunk()
    {
        // The first refutation goes through p, although q alone is contradictory.
        BoolExpr other = Expr.BoolVar("other");
        solver.Assert(p.Implies(x > 5), q.Implies((x < 3) & (other | (y < x)) & (!other | (y < x)) & (other | (y > x)) & (!other | (y > x))));
        solver.Check([p, q]).Core.ShouldBe([q]);
    }

    [Fact]
    public void SumsAndChoices_AreObjectives()
    {
        solver.Assert(x >= 1, y >= x + 2);
        solver.Minimize((2 * x) + y + Expr.If(y < 5, 10, 0));
        solver.Check().Objectives[0].ToString().ShouldBe("7");
    }

    [Fact]
    public void RefusedCall_ChangesNothing()
    {
        solver.Assert(x > 0);
        Should.Throw<ArgumentException>(() => solver.Assert(x < 0, x + y <= 3)).Message.ShouldStartWith("(<= (+ x y) 3) is outside difference logic");
        Should.Throw<ArgumentException>(() => solver.Assert(r < x));
        Should.Throw<ArgumentException>(() => solver.Check([x * y == 1]));
        Should.Throw<ArgumentException>(() => solver.Minimize(x * y));
        Should.Throw<ArgumentNullException>(() => solver.Assert(p, null!));
        Should.Throw<InvalidOperationException>(solver.Pop);
        DlResult result = solver.Check([y == x, !p]);
        (result.Status, result.Objectives.Count, result.ValueOf(y) > 0).ShouldBe((DlStatus.Sat, 0, true));
    }

    [Fact]
    public void CancelledOrLateCheck_IsUnknown_AndTheSolverGoesOn()
    {
        solver.Assert(Pigeons(5, 4) | p);
        solver.Check([!p], new CancellationToken(canceled: true)).ReasonUnknown.ShouldBe("canceled");
        solver.Check([!p]).Status.ShouldBe(DlStatus.Unsat);

        var hurried = new DlSolver(new DlOptions { Timeout = TimeSpan.Zero });
        hurried.Assert(Pigeons(5, 4));
        DlResult result = hurried.Check();
        (result.Status, result.ReasonUnknown, result.HasModel).ShouldBe((DlStatus.Unknown, "timeout", false));
    }

    [Fact]
    public void DeepAndSharedExpressions_AreTaken()
    {
        BoolExpr formula = p;
        NumExpr term = x;
        for (int i = 0; i < 100_000; i++)
        {
            (formula, term) = (i < 100 ? formula & (formula | q) : !formula, term + 1);
        }

        solver.Assert(formula, term == 0);
        DlResult result = solver.Check();
        (result.ValueOf(formula), result.ValueOf(p), (long)result.ValueOf(x)).ShouldBe((true, true, -100_000));
    }

    [Fact]
    public void LongSumOfChoices_FollowsPushAndPop()
    {
        BoolExpr[] flags = [.. Enumerable.Range(0, 12).Select(i => Expr.BoolVar($"f{i}"))];
        NumExpr count = flags.Aggregate((NumExpr)0, (sum, flag) => sum + Expr.If(flag, 1, 0));
        foreach (int wanted in new[] { 5, 12, 0 })
        {
            solver.Push();
            DlResult result = solver.Check([count == wanted]);
            flags.Count(result.ValueOf).ShouldBe(wanted);
            solver.Pop();
        }
    }

    [Fact]
    public void Objectives_AreTakenInOrder_AndFollowPop()
    {
        solver.Assert(x >= 0, y - x >= 2, y <= 9, r > 1.5m);
        solver.AssertSoft(x >= 5, weight: 2, group: "late");
        solver.Push();
        solver.Maximize(y - x + 1);
        solver.AssertSoft(x <= 1, group: "late");
        solver.Minimize(r);
        solver.Maximize(r);
        DlResult result = solver.Check();
        result.Objectives.Select(optimum => $"{optimum}").ShouldBe(["1", "5", "3/2 + epsilon", "oo"]);
        result.Objectives.Select(optimum => optimum.IsAttained).ShouldBe([true, true, false, false]);
        result.Objectives.Select(optimum => $"{optimum.Upper}").ShouldBe(["1", "5", "3/2", ""]);
        result.ValueOf(x).ShouldBe(5);
        solver.Pop();
        solver.Check().Objectives.ShouldHaveSingleItem().Lower.ShouldBe(0);
    }

    internal static BoolExpr Pigeons(int count, int holes)
    {
        NumExpr[] pigeons = [.. Enumerable.Range(0, count).Select(i => Expr.IntVar($"pigeon{i}"))];
        return Expr.Distinct(pigeons) & Expr.All(pigeons.Select(pigeon => (pigeon >= 1) & (pigeon <= holes)));
    }

    private void RunSession(int seed, int[] verdicts)
    {
        var random = new Random(seed);
        var own = new DlSolver();
        own.Assert(x >= 0, x <= 3, y >= 0, y <= 3);
        var scopes = new Stack<List<Point>>();
        List<Point> models = [.. from i in Enumerable.Range(0, 32) select new Point(i % 4, i / 4 % 4, i >= 16)];
        for (int step = 0; step < 20; step++)
        {
            (BoolExpr formula, Func<Point, bool> holds) = Draw(random, depth: 3);
            switch (random.Next(5))
            {
                case 0:
                    own.Push();
                    scopes.Push(models);
                    break;
                case 1 when own.Depth > 0:
                    own.Pop();
                    models = scopes.Pop();
                    break;
                case 2:
                    own.Assert(formula);
                    models = [.. models.Where(holds)];
                    break;
                default:
                    DlResult result = own.Check([formula]);
                    verdicts[(int)result.Status]++;
                    result.Status.ShouldBe(models.Any(holds) ? DlStatus.Sat : DlStatus.Unsat, $"seed {seed}");
                    (!result.HasModel || models.Where(holds).Contains(new((long)result.ValueOf(x), (long)result.ValueOf(y), result.ValueOf(p)))).ShouldBeTrue();
                    break;
            }
        }
    }

    private (BoolExpr Formula, Func<Point, bool> Holds) Draw(Random random, int depth)
    {
        int c = random.Next(-2, 3);
        if (depth == 0)
        {
            return random.Next(7) switch
            {
                0 => (p, at => at.P),
                1 => (x - y <= c, at => at.X - at.Y <= c),
                2 => (x + c < y, at => at.X + c < at.Y),
                3 => (-x >= c, at => -at.X >= c),
                4 => (2 * y > (2 * x) + c, at => 2 * at.Y > (2 * at.X) + c),
                5 => (Expr.If(p, x, y) == c, at => (at.P ? at.X : at.Y) == c),
                _ => (x != y + c, at => at.X != at.Y + c),
            };
        }

        (BoolExpr a, Func<Point, bool> first) = Draw(random, depth - 1);
        (BoolExpr b, Func<Point, bool> second) = Draw(random, random.Next(depth));
        return random.Next(7) switch
        {
            0 => (a & b, at => first(at) && second(at)),
            1 => (a | b, at => first(at) || second(at)),
            2 => (a != b, at => first(at) != second(at)),
            3 => (a == b, at => first(at) == second(at)),
            4 => (a.Implies(b), at => !first(at) || second(at)),
            5 => (Expr.If(a, b, c > 0), at => first(at) ? second(at) : c > 0),
            _ => (!Expr.Any(a, b), at => !first(at) && !second(at)),
        };
    }

    private readonly record struct Point(long X, long Y, bool P);
}
