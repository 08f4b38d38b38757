namespace DlSmt.Theory.Engines;

/// <summary>Settings that change how an engine works, never its verdict.</summary>
internal sealed record EngineOptions
{
    public int Seed { get; init; }

    public int Threads { get; init; } = 1;

    public Technique Disabled { get; init; }

    /// <summary>Re-derive every learned clause and theory lemma independently. Much slower.</summary>
    public bool CheckLemmas { get; init; }

    /// <summary>Name every edge of a negative cycle, even those that always hold, as a proof must.</summary>
    public bool ExplainsInFull { get; init; }

    /// <summary>The kind of strategy that has each check to itself at first, if it applies.</summary>
    public StrategyKind Lead { get; init; } = StrategyKind.Incremental;

    public Tuning Tuning { get; init; } = new();

    /// <summary>Receives progress lines.</summary>
    public Action<string>? Log { get; init; }

    public Statistics Statistics { get; init; } = new();

    public bool Uses(Technique technique) => (Disabled & technique) == 0;
}
