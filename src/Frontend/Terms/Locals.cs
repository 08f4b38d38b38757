namespace DlSmt.Frontend.Terms;

/// <summary>The names bound by lets, quantifiers and parameters, as a stack with look-up in constant time.</summary>
internal sealed class Locals
{
    private (Value Value, int Symbol, int Hidden)[] entries = new (Value, int, int)[16];

    // For each symbol, one more than the position of its innermost binding, or 0.
    private int[] boundAt = [];

    public int Count { get; private set; }

    /// <summary>Bindings below this belong to the callers of the current function, and are out of its sight.</summary>
    public int Floor { get; set; }

    public ref readonly Value this[int symbol] => ref entries[boundAt[symbol] - 1].Value;

    public bool Has(int symbol) => Count > 0 && symbol < boundAt.Length && boundAt[symbol] > Floor;

    public void Bind(int symbol, in Value value)
    {
        if (symbol >= boundAt.Length)
        {
            Array.Resize(ref boundAt, (symbol + 1) * 2);
        }

        if (Count == entries.Length)
        {
            Array.Resize(ref entries, Count * 2);
        }

        entries[Count++] = (value, symbol, boundAt[symbol]);
        boundAt[symbol] = Count;
    }

    public void Truncate(int count)
    {
        while (Count > count)
        {
            Count--;
            boundAt[entries[Count].Symbol] = entries[Count].Hidden;
        }
    }
}
