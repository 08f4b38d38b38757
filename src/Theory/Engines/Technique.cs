namespace DlSmt.Theory;

/// <summary>Everything that can be switched off, to measure it or to test it against its absence.</summary>
[Flags]
internal enum Technique : long
{
    None = 0,
    Components = 1L << 0,
    Elimination = 1L << 1,
    Fringe = 1L << 2,
    CoreShrinking = 1L << 3,
    Polarity = 1L << 8,
    DenseMatrix = 1L << 9,
}
