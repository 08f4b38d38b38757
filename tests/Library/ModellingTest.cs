using DlSmt.Tests.Support;

namespace DlSmt.Tests.Library;

public sealed class ModellingTest
{
    private readonly DlSolver solver = new();
    private readonly NumExpr x = Expr.IntVar("x"), y = Expr.IntVar("y");
    private readonly BoolExpr p = Expr.BoolVar("p"), q = Expr.BoolVar("q");

    [Fact]
    public void VerdictsModelsAndCores_AgreeWithEnumeration_WhateverTheHint()
    {
        int[] verdicts = new int[3];
        for (int seed = 0; seed < 60 * Seeded.Scale; seed++)
        {
            (var problem, var own) = (new RandomProblem(seed), new DlSolver());
            for (int round = 0; round < 3; round++)
            {
                (Claim plain, Claim[] assumed) = (problem.Claim(), problem.Claims(problem.Next(3)));
                Claim[] named = [.. problem.Claims(problem.Next(3)).Select(claim => claim with { Expr = claim.Expr.Named("rule") })];
                own.Push();
                own.Assert([plain.Expr, .. named.Select(claim => claim.Expr)]);
                DlResult result = own.Check(new DlCheckOptions { Assumptions = assumed.Select(claim => claim.Expr), Hint = problem.Claims(problem.Next(4)).Select(claim => claim.Expr) });
                own.Pop();

                verdicts[(int)result.Status]++;
                Claim[] all = [plain, .. named, .. assumed];
                result.Status.ShouldBe(ModelsOf(all).Count > 0 ? DlStatus.Sat : DlStatus.Unsat, $"seed {seed}");
                if (result.HasModel)
                {
                    ModelsOf(all).ShouldContain(point => point.SequenceEqual(problem.PointOf(result)), $"seed {seed}");
                    all.ShouldAllBe(claim => result.ValueOf(claim.Expr));
                }
                else
                {
                    ModelsOf([plain, .. all.Where(claim => result.Core.Contains(claim.Expr))]).ShouldBeEmpty($"seed {seed}");
                }
            }
        }

        Math.Min(verdicts[(int)DlStatus.Sat], verdicts[(int)DlStatus.Unsat]).ShouldBeGreaterThan(verdicts.Sum() / 5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OptimaAndProgress_AgreeWithEnumeration_WhateverTheHint(bool areIndependent)
    {
        for (int seed = 0; seed < 80 * Seeded.Scale; seed++)
        {
            (RandomProblem problem, DlSolver own, List<long[]> models, (Func<long[], long> At, int Sign)[] goals) = DrawOptimisation(seed);
            List<DlResult> reports = [];
            DlResult result = own.Check(new DlCheckOptions
            {
                IndependentObjectives = areIndependent,
                Hint = problem.Claims(problem.Next(4)).Select(claim => claim.Expr),
                OnSolution = reports.Add,
                OnBound = reports.Add,
            });
            result.Status.ShouldBe(models.Count > 0 ? DlStatus.Sat : DlStatus.Unsat, $"seed {seed}");
            reports.ShouldAllBe(report => models.Exists(point => point.SequenceEqual(problem.PointOf(report))));
            foreach ((int index, (Func<long[], long> at, int sign)) in result.HasModel ? goals.Index() : [])
            {
                long best = sign * models.Min(point => sign * at(point));
                (result.Objectives[index].Lower, result.Objectives[index].Upper).ShouldBe((best, best), $"seed {seed}");
                reports.ShouldNotContain(report => report.Objectives[index].Lower > best || report.Objectives[index].Upper < best);
                reports[^1].Objectives[index].IsAttained.ShouldBeTrue();
                (at(problem.PointOf(result)) == best || (areIndependent && index > 0)).ShouldBeTrue($"seed {seed}");
                models = areIndependent ? models : models.FindAll(point => at(point) == best);
            }
        }
    }

    [Fact]
    public void ParetoFront_AgreesWithEnumeration()
    {
        int longest = 0;
        for (int seed = 0; seed < 60 * Seeded.Scale; seed++)
        {
            (RandomProblem problem, DlSolver own, List<long[]> models, (Func<long[], long> At, int Sign)[] goals) = DrawOptimisation(seed);
            long[] CostsOf(long[] point) => Array.ConvertAll(goals, goal => goal.Sign * goal.At(point));
            long[][] costs = [.. models.Select(CostsOf).DistinctBy(cost => string.Join(' ', cost))];
            string[] front = [.. costs.Where(cost => costs.Count(other => other.Zip(cost).All(pair => pair.First <= pair.Second)) == 1).Select(cost => string.Join(' ', cost))];
            List<DlResult> points = [.. own.ParetoFront()];
            points.ShouldAllBe(point => point.Status == DlStatus.Sat, $"seed {seed}");
            points.Select(point => string.Join(' ', CostsOf(problem.PointOf(point)))).ShouldBe(front, ignoreOrder: true, $"seed {seed}");
            longest = Math.Max(longest, front.Length);
        }

        longest.ShouldBeGreaterThan(3);
    }

    [Fact]
    public void ParetoFront_IsLazy_AndIgnoresLaterChanges()
    {
        Should.Throw<InvalidOperationException>(() => solver.ParetoFront());
        solver.Assert(x >= 0, y == x);
        solver.Minimize(x);
        solver.Maximize(y);
        IEnumerable<DlResult> endless = solver.ParetoFront();
        solver.Assert(x >= 7);
        endless.Take(3).Select(point => (long)point.ValueOf(y)).ShouldBe([0, 1, 2]);
        solver.ParetoFront(new() { Assumptions = [y <= 8] }).Count().ShouldBe(2);
        solver.ParetoFront(new() { Timeout = TimeSpan.Zero }).ShouldHaveSingleItem().ReasonUnknown.ShouldBe("timeout");
        Should.Throw<ArgumentException>(() => solver.ParetoFront(new() { IndependentObjectives = true }));
        Should.Throw<ArgumentException>(() => solver.ParetoFront(new() { Assumptions = [x + y <= 3] }));
        solver.Maximize(Expr.IntVar("unbounded"));
        solver.ParetoFront().ShouldHaveSingleItem().Objectives[2].IsAttained.ShouldBeFalse();
    }

    [Fact]
    public void ParetoFront_OfRealSums_SaysThatItIsIncomplete()
    {
        NumExpr sum = Expr.RealVar("r", 0, 1) + Expr.RealVar("s", 0, 1);
        solver.Minimize(sum);
        solver.Maximize(sum);
        solver.ParetoFront().Select(point => point.ReasonUnknown).ShouldBe([null, "incomplete"]);
    }

    [Fact]
    public void Bounds_HoldWhereverTheVariableIsMet()
    {
        NumExpr day = Expr.IntVar("day", 2.5m, 7), share = Expr.RealVar("share", -1, -0.5m);
        solver.Check().ValueOf(day + share).ShouldBe(2.5m);
        Should.Throw<ArgumentException>(() => solver.Assert(day > 0, x + y <= 3));
        solver.Push();
        solver.Check([day > 7]).Status.ShouldBe(DlStatus.Unsat);
        solver.Pop();
        solver.Minimize(day);
        solver.Maximize(share);
        solver.Check().Objectives.Select(optimum => $"{optimum}").ShouldBe(["3", "-1/2"]);
    }

    [Fact]
    public void MaxAndMin_TakeRealsFractionsAndMultiples()
    {
        NumExpr r = Expr.RealVar("r", 0, 1), s = Expr.RealVar("s", 0, 1);
        solver.Assert(x >= 0, y >= x + 1);
        solver.Minimize(Expr.Max(x, y, 1.5m));
        solver.Minimize(Expr.Max(2 * x, 2 * y, -3));
        solver.Maximize(Expr.Min(r + 0.25m, s + 0.5m, 2));
        solver.Check().Objectives.Select(optimum => $"{optimum}").ShouldBe(["3/2", "2", "5/4"]);
    }

    [Fact]
    public void BadArguments_AreRefused()
    {
        Should.Throw<ArgumentException>(() => Expr.IntVar("day", 0.25m, 0.75m)).Message.ShouldStartWith("day has no value from 1/4 to 3/4");
        Should.Throw<ArgumentException>(() => Expr.RealVar("r", 1, 0));
        Should.Throw<ArgumentException>(() => Expr.Max());
        Should.Throw<ArgumentOutOfRangeException>(() => new DlTask(x, -1));
        Should.Throw<ArgumentNullException>(() => Expr.NoOverlap(new DlTask(x, 1), null!)).ParamName.ShouldBe("tasks");
        Should.Throw<ArgumentNullException>(() => p.Named(null!));
        Should.Throw<ArgumentException>(() => solver.Assert(Expr.NoOverlap(new DlTask(x, y), new DlTask(Expr.IntVar("z"), 2))))
            .Message.ShouldStartWith("(no-overlap (task x y true) (task z 2 true)) is outside difference logic");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoOverlap_IsFoundAsAMachine(bool areOptional)
    {
        // Without a machine, this is a pigeonhole problem that clause learning does not finish.
        DlTask[] tasks = [.. Enumerable.Range(0, 30).Select(index => new DlTask(Expr.IntVar("start", 0, 3000), 100 + index, areOptional && index < 2 ? Expr.BoolVar("on") : null))];
        solver.Assert(Expr.NoOverlap(tasks), tasks[0].IsPresent | tasks[1].IsPresent);
        DlResult result = solver.Check();
        (result.Status, result.Statistics["overloaded-machines"]).ShouldBe((DlStatus.Unsat, 1));
    }

    [Fact]
    public void Core_PrintsWhatWasWritten()
    {
        solver.Assert((y <= 2).Named("deadline"), (y >= 0).Named("opening"), x < y);
        solver.Check([p, x >= 2]).Core.Select(member => $"{member}").ShouldBe(["deadline", "(>= x 2)"]);
        $"{(x < 1).Implies((-y > 2) == (p != q))} {x != y} {Expr.Max(x, Expr.Count(p, q))}".ShouldBe("(=> (< x 1) (= (> (- y) 2) (distinct p q))) (distinct x y) (max x (count p q))");
        Enumerable.Range(0, 100_000).Aggregate(p, (formula, _) => formula & formula).ToString().Length.ShouldBeLessThan(2000);
    }

    private static List<long[]> ModelsOf(Claim[] claims) => [.. RandomProblem.Points.Where(point => claims.All(claim => claim.Holds(point)))];

    private static (RandomProblem, DlSolver, List<long[]>, (Func<long[], long>, int)[]) DrawOptimisation(int seed)
    {
        (var problem, var own) = (new RandomProblem(seed), new DlSolver());
        Claim[] claims = problem.Claims(2);
        own.Assert(claims[0].Expr, claims[1].Expr.Named("rule"));
        return (problem, own, ModelsOf(claims), [.. Enumerable.Range(0, 1 + problem.Next(3)).Select(index => problem.AddObjective(own, $"group{index}"))]);
    }
}
