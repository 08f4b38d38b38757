using System.CommandLine;
using DlSmt.Cli.Generate.Families;

namespace DlSmt.Cli.Generate;

internal static class GenerateCommand
{
    public static Command Create() => new("generate", "Write a seeded benchmark of one family to standard output")
    {
        IndependentSet.Command(),
        SidonCsp.Command(),
        SubsetSum.Command(),
        MulticolouredClique.Command(),
        UnitAllenNetwork.Command(),
        Betweenness.Command(),
        ChannelAssignment.ColouringCommand(),
        ChannelAssignment.Command(),
        RandomTemporalProblem.Command(),
        JobShopBenchmark.Command(),
    };
}
