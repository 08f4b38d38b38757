using DlSmt;

// A job is a sequence of steps, and each step runs on one of the machines that it lists.
(string Machine, int Minutes)[][][] jobs =
[
    [[("saw", 3), ("mill", 5)], [("lathe", 4), ("mill", 6)], [("drill", 2)]],
    [[("saw", 6)], [("drill", 5), ("mill", 3)], [("lathe", 7), ("drill", 9)]],
    [[("lathe", 5), ("mill", 4)], [("saw", 4), ("mill", 7)], [("drill", 6), ("lathe", 8)]],
    [[("mill", 8), ("lathe", 6)], [("drill", 3)], [("saw", 5), ("lathe", 4)]],
    [[("drill", 4), ("saw", 2)], [("mill", 6), ("lathe", 9)], [("saw", 7), ("drill", 5)]],
];
int horizon = jobs.Sum(job => job.Sum(step => step.Max(way => way.Minutes)));

var solver = new DlSolver();
List<(string Machine, string Step, DlTask Task)> bookings = [];
List<NumExpr> finishes = [];
foreach (var (job, steps) in jobs.Index())
{
    NumExpr ready = 0;
    foreach (var (step, ways) in steps.Index())
    {
        string name = $"{(char)('A' + job)}{step + 1}";
        NumExpr start = Expr.IntVar($"start {name}", 0, horizon), end = Expr.IntVar($"end {name}", 0, horizon);
        DlTask[] tasks = [.. ways.Select(way => new DlTask(start, way.Minutes, Expr.BoolVar($"{name} on {way.Machine}")))];
        solver.Assert(start >= ready, Expr.Count(tasks.Select(task => task.IsPresent)) == 1);
        solver.Assert(tasks.Select(task => task.IsPresent.Implies(end == task.End)));
        bookings.AddRange(ways.Zip(tasks, (way, task) => (way.Machine, name, task)));
        ready = end;
    }

    finishes.Add(ready);
}

var machines = bookings.ToLookup(booking => booking.Machine);
solver.Assert(machines.Select(machine => Expr.NoOverlap(machine.Select(booking => booking.Task))));
NumExpr makespan = Expr.Max(finishes);
solver.Minimize(makespan);

DlResult result = await solver.CheckAsync(new DlCheckOptions
{
    Timeout = TimeSpan.FromSeconds(30),
    OnSolution = best => Console.WriteLine($"{best.Elapsed.TotalSeconds:F2} s: a schedule of {best.ValueOf(makespan)} minutes"),
    OnBound = best => Console.WriteLine($"{best.Elapsed.TotalSeconds:F2} s: none is under {best.Objectives[0].Lower}"),
});

Console.WriteLine($"{result.Status}, makespan {result.Objectives[0]}");
foreach (var machine in machines.Where(_ => result.HasModel))
{
    var queue = machine.Where(booking => result.ValueOf(booking.Task.IsPresent)).OrderBy(booking => result.ValueOf(booking.Task.Start));
    Console.WriteLine($"{machine.Key}: {string.Join(", ", queue.Select(booking => $"{booking.Step} {result.ValueOf(booking.Task.Start)}-{result.ValueOf(booking.Task.End)}"))}");
}
