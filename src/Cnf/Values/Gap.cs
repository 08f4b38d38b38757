namespace DlSmt.Cnf.Values;

/// <summary>Says that Left - Right lies in [Low, High], or outside it. An interval to stay outside is finite.</summary>
internal readonly record struct Gap(int Left, int Right, long Low, long High, bool IsOutside)
{
    /// <summary>Stands for no bound. Real bounds are far smaller, so sums with it neither overflow nor look finite.</summary>
    public const long Unbounded = 1L << 60;

    public Gap Reversed => new(Right, Left, -High, -Low, IsOutside);

    public bool IsDisequality => IsOutside && Low == High;

    /// <summary>Whether it speaks of Left alone. The anchor is never on the left in a clause.</summary>
    public bool IsUnary => Right == ValueProblem.Anchor;

    public static bool IsFinite(long bound) => Math.Abs(bound) < Unbounded / 2;

    public bool Admits(long difference) => (ulong)(difference - Low) <= (ulong)(High - Low) != IsOutside;

    /// <summary>Whether no difference from low to high satisfies it.</summary>
    public bool Excludes(long low, long high) => IsOutside ? Low <= low && high <= High : high < Low || low > High;

    /// <summary>The same condition, with the given variable on the left.</summary>
    public Gap From(int variable) => Left == variable ? this : Reversed;
}
