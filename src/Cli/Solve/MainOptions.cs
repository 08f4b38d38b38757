using System.CommandLine;
using System.Globalization;
using DlSmt.Cli.Common;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;

namespace DlSmt.Cli.Solve;

/// <summary>Our own options for solving a script.</summary>
internal sealed class MainOptions
{
    private readonly Argument<string?> file = new("file") { Description = "An SMT-LIB 2 script, perhaps gzipped. Without one, standard input is read.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> engine = Valued("--engine", "NAME", $"The decision procedure: {string.Join(", ", EngineNames.All)}. The default is auto.");
    private readonly Option<string> timeout = Valued("--timeout", "SECONDS", "Answer unknown to a check that takes longer.");
    private readonly Option<string> memory = Valued("--memory", "MB", "Answer unknown to a check that needs more. Outside checks, at least 32 MB are allowed.");
    private readonly Option<string> threads = Valued("--threads", "N", "Search on N threads. With the default of 1, every run gives the same output.");
    private readonly Option<string> seed = Valued("--seed", "N", "The random seed. The default is 0.");
    private readonly Option<string> gantt = Valued("--gantt", "FILE.svg", "Draw the last model as a schedule, with a row for each machine.");
    private readonly Option<string> proof = Valued("--proof", "FILE", "Write each verdict to FILE, and after each unsat its proof.");
    private readonly Option<bool> stats = Switch("--stats", "Print statistics at the end.");
    private readonly Option<bool> verbose = Switch("--verbose", "Print progress on standard error.");
    private readonly Option<string[]> disable = new("--disable") { HelpName = "NAME[,NAME]", Description = "Switch off techniques, which are listed below." };
    private readonly Option<bool> checkLemmas = Switch("--check-lemmas", "Re-derive every learned clause and theory lemma independently. Much slower.");

    public static Command Create(SolveRequest request, Terminal terminal)
    {
        var options = new MainOptions();
        var root = new Command("dlsmt", "An SMT-LIB 2 solver for difference logic (QF_IDL and QF_RDL).")
        {
            options.file, options.engine, options.timeout, options.memory, options.threads, options.seed,
            options.gantt, options.proof, options.stats, options.verbose, options.disable, options.checkLemmas, Switch("--version", "Print the version."),
        };
        foreach ((_, Func<Command> create) in Subcommands.All)
        {
            root.Subcommands.Add(create());
        }

        root.SetAction(result =>
        {
            options.Apply(result, request);
            return SolveCommand.Run(request, result.GetValue(options.file), terminal);
        });
        return root;
    }

    /// <summary>What the main help has beyond the options.</summary>
    public static string Epilogue() =>
        $"{Z3Arguments.Help}\n\nTechniques:\n{string.Concat(TechniqueTable.Rows.Select(row => $"  {row.Name,-22} {row.Help}\n"))}";

    private static Option<string> Valued(string name, string value, string help) => new(name) { HelpName = value, Description = help };

    private static Option<bool> Switch(string name, string help) => new(name) { Description = help, Arity = ArgumentArity.Zero };

    private static long? Whole(ParseResult result, Option<string> option, long least, long most) =>
        result.GetValue(option) is not { } text ? null
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most ? value
        : throw new UsageException($"{option.Name} needs a whole number from {least} to {most}, not '{text}'");

    private static UsageException Unknown(string kind, string name, IEnumerable<string> known) =>
        new($"unknown {kind} '{name}'.{Usage.Suggestion(name, known)}\nThe {kind}s are {string.Join(", ", known)}.");

    private static Technique FindTechnique(string name) =>
        TechniqueTable.Rows.FirstOrDefault(row => row.Name == name).Technique is var technique and not Technique.None
            ? technique
            : throw Unknown("technique", name, TechniqueTable.Rows.Select(row => row.Name));

    private TimeSpan? Timeout(ParseResult result) =>
        result.GetValue(timeout) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds) && seconds is >= 0 and <= 1e9
            ? (seconds == 0 ? null : TimeSpan.FromSeconds(seconds))
            : throw new UsageException($"--timeout needs a number of seconds, such as 10 or 0.5, not '{text}'");

    private void Apply(ParseResult result, SolveRequest request)
    {
        (request.GanttFile, request.ProofFile) = (result.GetValue(gantt), result.GetValue(proof));
        string engineName = result.GetValue(engine) ?? "auto";
        request.Options = request.Options with
        {
            Engine = EngineNames.Find(engineName) ?? throw Unknown("engine", engineName, EngineNames.All),
            Timeout = Timeout(result),
            MemoryBytes = Whole(result, memory, 1, int.MaxValue) << 20,
            PrintStatisticsAtEnd = request.Options.PrintStatisticsAtEnd || result.GetValue(stats),
            EngineOptions = new EngineOptions
            {
                Threads = (int)(Whole(result, threads, 1, 256) ?? 1),
                Seed = unchecked((int)(Whole(result, seed, 0, uint.MaxValue) ?? 0)),
                Disabled = (result.GetValue(disable) ?? []).SelectMany(list => list.Split(',')).Aggregate(Technique.None, (all, name) => all | FindTechnique(name)),
                CheckLemmas = result.GetValue(checkLemmas),
            },
        };
        if (result.GetValue(verbose))
        {
            request.AddParameter("verbosity", "1");
        }
    }
}
