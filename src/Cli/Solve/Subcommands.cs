using System.CommandLine;
using DlSmt.Cli.Analyze;
using DlSmt.Cli.Certificates;
using DlSmt.Cli.CheckProof;
using DlSmt.Cli.Compare;
using DlSmt.Cli.Generate;
using DlSmt.Cli.Split;

namespace DlSmt.Cli.Solve;

/// <summary>What the program does when its first argument is no script.</summary>
internal static class Subcommands
{
    /// <summary>Each is built only when it is needed, to keep start-up short.</summary>
    public static (string Name, Func<Command> Create)[] All =>
    [
        ("analyze", AnalyzeCommand.Create),
        ("certificates", CertificatesCommand.Create),
        ("check-proof", CheckProofCommand.Create),
        ("generate", GenerateCommand.Create),
        ("compare", CompareCommand.Create),
        ("split", SplitCommand.Create),
    ];
}
