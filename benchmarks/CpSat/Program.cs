using System.Globalization;
using CpSat;
using Google.OrTools.Sat;

// cpsat SECONDS [PARAMETERS] < script: solves a job shop, a flexible job shop or a landing problem with CP-SAT's own
// constraints, and replies as get-objectives does. PARAMETERS are CP-SAT's, such as "num_workers:8 interleave_search:true".
if (args.Length is not (1 or 2) || !double.TryParse(args[0], CultureInfo.InvariantCulture, out double seconds))
{
    Console.Error.WriteLine("usage: cpsat SECONDS [PARAMETERS] < script");
    return 2;
}

string script = Console.In.ReadToEnd();
CpModel model = script.Contains("low0", StringComparison.Ordinal) ? Models.Landing(script) : Models.Shop(script);
using var solver = new CpSolver { StringParameters = FormattableString.Invariant($"max_time_in_seconds:{seconds} {args.ElementAtOrDefault(1) ?? "num_workers:1"}") };
CpSolverStatus status = solver.Solve(model);
string best = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? $"{Math.Round(solver.ObjectiveValue)}" : "oo";
Console.WriteLine(status == CpSolverStatus.Optimal
    ? $"sat\n(objectives\n (cost {best})\n)"
    : $"unknown\n(objectives\n (cost  (interval {Math.Max(0, Math.Ceiling(solver.BestObjectiveBound - 1e-6))} {best}))\n)");
return 0;
