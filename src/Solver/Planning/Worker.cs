using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Planning;

/// <summary>What belongs to one thread. With several, they are weighted in turn towards refutations and towards models.</summary>
internal sealed class Worker(int index, EngineOptions options, Effort effort)
{
    public int Index => index;

    public EngineOptions Options { get; } = index == 0 ? options : options with { Seed = options.Seed + index, Log = null };

    public Effort Effort => effort;

    public Rng Random { get; } = new(options.Seed + index);

    public Bias Bias { get; } = options.Threads == 1 ? Bias.Neither : index % 2 == 0 ? Bias.Refutation : Bias.Model;

    /// <summary>Scales the shares of the strategies that are mainly good for finding models.</summary>
    public double ModelWeight => Bias == Bias.Neither ? 1 : Bias == Bias.Model ? 2 : 0.05;
}
