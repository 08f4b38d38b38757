namespace DlSmt.Theory;

/// <summary>Settings that change how an engine works, never its verdict.</summary>
internal sealed record EngineOptions
{
    public int Seed { get; init; }

    public int Threads { get; init; } = 1;

    public Technique Disabled { get; init; }

    /// <summary>Re-derive every learned clause and theory lemma independently. Much slower.</summary>
    public bool CheckLemmas { get; init; }

    /// <summary>Run techniques at once that normally wait for a hard search, so that small tests reach them.</summary>
    public bool Eager { get; init; }

    /// <summary>Receives progress lines.</summary>
    public Action<string>? Log { get; init; }

    public Statistics Statistics { get; init; } = new();

    public bool Uses(Technique technique) => (Disabled & technique) == 0;
}
