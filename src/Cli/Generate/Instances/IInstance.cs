namespace DlSmt.Cli.Generate.Instances;

/// <summary>An instance of a source problem, with its reduction to difference logic.</summary>
internal interface IInstance
{
    /// <summary>Answers the source problem itself, within a fixed number of steps; null if they do not suffice.</summary>
    bool? Decide();

    void Write(BenchmarkWriter writer);
}
