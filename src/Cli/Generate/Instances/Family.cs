using System.CommandLine;
using System.CommandLine.Parsing;
using System.Numerics;
using DlSmt.Cli.Common;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cli.Generate.Instances;

/// <summary>Builds the subcommand of one family: its options, and the run from options to a written benchmark.</summary>
internal sealed class Family(string name, string description)
{
    private const long LargestInstance = 20_000_000;

    private readonly Command command = new(name, description);
    private Option<bool>? planted;

    /// <summary>Refuses an instance that would take minutes and gigabytes to write, which is far more likely a slip than a wish.</summary>
    /// <exception cref="UsageException">There would be too many constraints.</exception>
    public static void LimitSize(double constraints)
    {
        if (constraints > LargestInstance)
        {
            throw new UsageException($"these options need about {constraints:N0} constraints; the limit is {LargestInstance:N0}");
        }
    }

    public Option<T> Number<T>(string option, T initial, T least, T most, string help)
        where T : INumber<T>
    {
        var number = new Option<T>(option) { Description = help, DefaultValueFactory = _ => initial };
        number.Validators.Add(result =>
        {
            if (result.Tokens is [Token token] && T.TryParse(token.Value, null, out T? value) && !(value >= least && value <= most))
            {
                result.AddError($"{option} must be from {least} to {most}.");
            }
        });
        return Add(number);
    }

    public Option<double> Probability(string option, double initial, string help) => Number(option, initial, 0, 1, help);

    /// <summary>The first choice is the default.</summary>
    public Option<string> Choice(string option, string help, params string[] choices) =>
        Add(new Option<string>(option) { Description = help, DefaultValueFactory = _ => choices[0] }.AcceptOnlyFromAmong(choices));

    /// <summary>The option to hide a solution in the instance, which proves it satisfiable at any size.</summary>
    public Option<bool> Planted() => planted = Add(new Option<bool>("--planted") { Description = "Hide a solution, so that the status is sat at any size" });

    public Option<T> Add<T>(Option<T> option)
    {
        command.Options.Add(option);
        return option;
    }

    /// <param name="draw">Makes the instance that the options describe.</param>
    /// <param name="onlySort">The sort, for a family that has a meaning in only one.</param>
    public Command Build(Func<ParseResult, Dice, IInstance> draw, Sort? onlySort = null)
    {
        Option<string> sort = onlySort == Sort.Real
            ? Choice("--sort", "Sort of the variables", "real")
            : Choice("--sort", "Sort of the variables: QF_IDL or QF_RDL", "int", "real");
        Option<long> seed = Number("--seed", 1, 0, long.MaxValue, "The same seed and options always give the same file");
        command.SetAction(parsed => CommandErrors.Report(parsed, () =>
        {
            IInstance instance = draw(parsed, new Dice(parsed.GetValue(seed)));
            var writer = new BenchmarkWriter(parsed.InvocationConfiguration.Output, parsed.GetValue(sort) == "int" ? Sort.Int : Sort.Real);
            writer.Begin(CommandLine(parsed), planted is not null && parsed.GetValue(planted) ? true : instance.Decide());
            instance.Write(writer);
            writer.End();
            return 0;
        }));
        return command;
    }

    private static string CommandLine(ParseResult parsed) => $"dlsmt {string.Join(' ', parsed.Tokens.Select(token => token.Value))}";
}
