namespace DlSmt.Tests.Library;

public sealed class RunningTest
{
    private readonly DlSolver solver = new();
    private readonly NumExpr x = Expr.IntVar("x", 0, 100), y = Expr.IntVar("y", 0, 100);
    private readonly BoolExpr p = Expr.BoolVar("p");

    [Fact]
    public async Task SecondCall_IsRefused_UntilTheCheckEnds()
    {
        var release = new TaskCompletionSource();
        solver.Minimize(x);
        Task<DlResult> check = solver.CheckAsync(new DlCheckOptions { OnSolution = _ => release.Task.Wait() });
        Action[] calls = [() => solver.Check(), () => solver.CheckAsync(), () => solver.Assert(p), () => solver.Maximize(y), solver.Push, solver.Pop, () => solver.ToSmtLib()];
        Array.ForEach(calls, call => Should.Throw<InvalidOperationException>(call).Message.ShouldStartWith("The solver is in use"));
        release.SetResult();
        (await check).ValueOf(x).ShouldBe(0);
        (await solver.CheckAsync()).Status.ShouldBe(DlStatus.Sat);
        (await solver.CheckAsync(new CancellationToken(canceled: true))).ReasonUnknown.ShouldBe("canceled");
        await Should.ThrowAsync<ArgumentException>(solver.CheckAsync(new DlCheckOptions { Hint = [x + y == 3] }));
        solver.Check().Status.ShouldBe(DlStatus.Sat);
    }

    [Fact]
    public void CallsOfTheFirstRelease_StillBind()
    {
        IEnumerable<BoolExpr> Reentrant()
        {
            solver.Assert(p);
            yield return x > 3;
        }

        solver.Assert(Reentrant());
        DlResult[] results = [solver.Check(default), solver.Check(new()), solver.Check([]), solver.Check(Reentrant(), default), solver.Check(cancellation: default)];
        results.ShouldAllBe(result => result.ValueOf(p & (x > 3)));
        Should.Throw<ArgumentNullException>(() => solver.Check(null!));
    }

    [Fact]
    public void Timeout_OfOneCheck_ReplacesThatOfTheSolver()
    {
        var hurried = new DlSolver(new DlOptions { Timeout = TimeSpan.Zero });
        hurried.Check(new DlCheckOptions { Timeout = TimeSpan.MaxValue }).Status.ShouldBe(DlStatus.Sat);
        hurried.Check(new DlCheckOptions()).ReasonUnknown.ShouldBe("timeout");
        solver.Check(new DlCheckOptions { Timeout = TimeSpan.Zero }).ReasonUnknown.ShouldBe("timeout");
        solver.Check().Status.ShouldBe(DlStatus.Sat);
        Should.Throw<ArgumentOutOfRangeException>(() => new DlCheckOptions { Timeout = TimeSpan.FromSeconds(-1) });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Progress_ClosesFromBothEnds(int sign)
    {
        NumExpr makespan = AssertShop();
        (sign > 0 ? (Action<NumExpr>)solver.Minimize : solver.Maximize)(sign * makespan);
        List<long> solutions = [], bounds = [];
        DlResult result = solver.Check(new DlCheckOptions
        {
            OnSolution = best => solutions.Add((long)best.ValueOf(makespan)),
            OnBound = best => bounds.Add(sign * (long)(sign > 0 ? best.Objectives[0].Lower : best.Objectives[0].Upper)!.Value),
        });
        solutions.ShouldBe(solutions.Distinct().OrderDescending());
        bounds.ShouldBe(bounds.Distinct().Order());
        Math.Min(solutions.Count, bounds.Count).ShouldBeGreaterThan(1);
        (solutions[^1], bounds[^1]).ShouldBe(((long)result.ValueOf(makespan), (long)result.ValueOf(makespan)));
    }

    [Fact]
    public void Callback_MayStopTheCheck_AndTheSolverGoesOn()
    {
        solver.Minimize(AssertShop());
        using var stop = new CancellationTokenSource();
        DlResult stopped = solver.Check(new DlCheckOptions { OnSolution = _ => stop.Cancel() }, stop.Token);
        (stopped.ReasonUnknown, stopped.HasModel).ShouldBe(("canceled", true));
        Should.Throw<InvalidOperationException>(() => solver.Check(new DlCheckOptions { OnBound = _ => solver.Push() }));
        solver.Check().Objectives[0].Upper!.Value.ShouldBeLessThan(stopped.Objectives[0].Upper!.Value);
    }

    [Fact]
    public void Hint_IsFollowed_ButForWhatIsInConflict()
    {
        solver.Assert(y >= x + 10, !p);
        DlResult result = solver.Check(new DlCheckOptions { Hint = [x == 42, y == 77, p] });
        (result.Status, result.Statistics["hints-followed"]).ShouldBe((DlStatus.Sat, 2));
        (result.ValueOf(x), result.ValueOf(y)).ShouldBe((42, 77));
        solver.Check(new DlCheckOptions { Hint = [x == 42], Assumptions = [x > 50] }).ValueOf(x > 50).ShouldBeTrue();
    }

    [Fact]
    public void Hint_IsWhereAnOptimisationStarts()
    {
        NumExpr makespan = AssertShop();
        solver.Minimize(makespan);
        List<DlResult> cold = [], warm = [];
        DlResult best = solver.Check(new DlCheckOptions { OnSolution = cold.Add });
        solver.Check(new DlCheckOptions { Hint = cold[0].Assignment }).ValueOf(makespan).ShouldBe(best.ValueOf(makespan));
        solver.Check(new DlCheckOptions { Hint = best.Assignment, OnSolution = warm.Add });
        cold.Count.ShouldBeGreaterThan(1);
        warm.ShouldHaveSingleItem().ValueOf(makespan).ShouldBe(best.ValueOf(makespan));
    }

    [Fact]
    public void Variables_AreThoseOfTheOpenScopes()
    {
        solver.Assert(Expr.Max(y, y + 1, 2) == 4, !p);
        solver.Push();
        solver.Assert(x == 5);
        solver.Check().Variables.Select(variable => variable.Name).ShouldBe(["y", "p", "x"]);
        solver.Pop();
        solver.Check().Assignment.Select(fact => $"{fact}").ShouldBe(["(= y 3)", "(not p)"]);
        solver.Check([p]).Variables.ShouldBeEmpty();
    }

    [Fact]
    public void Statistics_AreThoseOfOneCheck()
    {
        solver.Assert(DlSolverTest.Pigeons(5, 4) | p);
        solver.Check([!p]).Statistics["conflicts"].ShouldBePositive();
        solver.Check([false]).Statistics.ShouldNotContainKey("conflicts");
    }

    /// <summary>Six jobs on five machines. Gives the makespan.</summary>
    private NumExpr AssertShop()
    {
        var random = new Random(1);
        DlTask[][] jobs = [.. Enumerable.Range(0, 6).Select(_ => Enumerable.Range(0, 5).Select(_ => new DlTask(Expr.IntVar("start", 0, 1000), random.Next(1, 20))).ToArray())];
        solver.Assert(jobs.SelectMany(job => job.Zip(job.Skip(1), (earlier, later) => earlier.End <= later.Start)));
        solver.Assert(Enumerable.Range(0, 5).Select(machine => Expr.NoOverlap(jobs.Select((job, index) => job[(machine + index) % 5]))));
        return Expr.Max(jobs.Select(job => job[^1].End));
    }
}
