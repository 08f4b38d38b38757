using System.Globalization;
using System.Text.RegularExpressions;
using Google.OrTools.Sat;

namespace CpSat;

/// <summary>Recovers an instance from the script that one encoder wrote for it, and models it as CP-SAT's manual does.</summary>
internal static class Models
{
    /// <summary>Operations are sJOB_STEP. In a flexible shop, onJOB_STEP_MACHINE chooses a machine and a duration.</summary>
    public static CpModel Shop(string script)
    {
        ILookup<string, (string Machine, long Duration)> modes = Modes(script);
        long horizon = modes.Sum(operation => operation.Max(mode => mode.Duration));
        var model = new CpModel();
        IntVar makespan = model.NewIntVar(0, horizon, "makespan");
        var machines = new Dictionary<string, List<IntervalVar>>();
        var jobEnds = new Dictionary<string, LinearExpr>();
        foreach (IGrouping<string, (string Machine, long Duration)> operation in modes.OrderBy(operation => Number(operation.Key.Split('_')[1])))
        {
            IntVar start = model.NewIntVar(0, horizon, "");
            BoolVar[] chosen = operation.Count() == 1 ? [] : [.. operation.Select(_ => model.NewBoolVar(""))];
            LinearExpr end = start + operation.First().Duration;
            if (chosen.Length > 0)
            {
                IntVar length = model.NewIntVarFromDomain(Google.OrTools.Util.Domain.FromValues([.. operation.Select(mode => mode.Duration)]), "");
                model.NewIntervalVar(start, length, end = model.NewIntVar(0, horizon, ""), "");
                model.AddExactlyOne(chosen);
                foreach ((BoolVar flag, (_, long duration)) in chosen.Zip(operation))
                {
                    model.Add(length == duration).OnlyEnforceIf(flag);
                }
            }

            foreach ((int index, (string machine, long duration)) in operation.Index())
            {
                machines.TryAdd(machine, []);
                IntervalVar interval = chosen.Length == 0 ? model.NewFixedSizeIntervalVar(start, duration, "") : model.NewOptionalFixedSizeIntervalVar(start, duration, chosen[index], "");
                machines[machine].Add(interval);
            }

            string job = operation.Key.Split('_')[0];
            model.Add(start >= (jobEnds.GetValueOrDefault(job) ?? LinearExpr.Constant(0)));
            jobEnds[job] = end;
        }

        machines.Values.ToList().ForEach(intervals => model.AddNoOverlap(intervals));
        model.AddMaxEquality(makespan, jobEnds.Values);
        model.Minimize(makespan);
        return model;
    }

    public static CpModel Landing(string script)
    {
        var model = new CpModel();
        Dictionary<string, long> early = Find(script, @"\(\* (\d+) \(- \d+ low(\d+)\)").ToDictionary(found => found[1], found => Number(found[0]));
        Dictionary<string, long> late = Find(script, @"\(\* (\d+) \(- high(\d+) ").ToDictionary(found => found[1], found => Number(found[0]));
        var times = new Dictionary<string, IntVar>();
        LinearExprBuilder cost = LinearExpr.NewBuilder();
        foreach (string[] plane in Find(script, @"\(<= (\d+) at(\d+) (\d+)\) \(<= low\d+ at\d+ high\d+\) \(<= low\d+ (\d+) "))
        {
            (long first, long last, long target) = (Number(plane[0]), Number(plane[2]), Number(plane[3]));
            (IntVar before, IntVar after) = (model.NewIntVar(0, target - first, ""), model.NewIntVar(0, last - target, ""));
            model.Add((times[plane[1]] = model.NewIntVar(first, last, "")) == target - before + after);
            cost.AddTerm(before, early[plane[1]]).AddTerm(after, late[plane[1]]);
        }

        foreach (string[] pair in Find(script, @"\(or \(>= \(- at(\d+) at(\d+)\) (\d+)\) \(>= \(- at\d+ at\d+\) (\d+)\)"))
        {
            BoolVar order = model.NewBoolVar("");
            model.Add(times[pair[0]] - times[pair[1]] >= Number(pair[2])).OnlyEnforceIf(order);
            model.Add(times[pair[1]] - times[pair[0]] >= Number(pair[3])).OnlyEnforceIf(order.Not());
        }

        model.Minimize(cost);
        return model;
    }

    private static ILookup<string, (string Machine, long Duration)> Modes(string script)
    {
        if (Find(script, @"\(=> on(\d+_\d+)_(\d+) \(= e\S+ \(\+ \S+ (\d+)\)") is [_, ..] choices)
        {
            return choices.ToLookup(found => found[0], found => (found[1], Number(found[2])));
        }

        // Every pair of a machine is listed, so the least name among an operation's partners and itself stands for its machine.
        var operations = new Dictionary<string, (string Machine, long Duration)>();
        foreach (string[] pair in Find(script, @"\(or \(<= \(\+ s(\S+) (\d+)\) \S+\) \(<= \(\+ s(\S+) (\d+)\)"))
        {
            foreach ((string name, string duration) in new[] { (pair[0], pair[1]), (pair[2], pair[3]) })
            {
                string[] names = [pair[0], pair[2], operations.GetValueOrDefault(name).Machine ?? name];
                operations[name] = (names.Min(StringComparer.Ordinal)!, Number(duration));
            }
        }

        return operations.ToLookup(operation => operation.Key, operation => operation.Value);
    }

    private static string[][] Find(string script, string pattern) => [.. Regex.Matches(script, pattern).Select(match => match.Groups.Values.Skip(1).Select(group => group.Value).ToArray())];

    private static long Number(string digits) => long.Parse(digits, CultureInfo.InvariantCulture);
}
