using System.Diagnostics.CodeAnalysis;

namespace DlSmt.Theory.Collections;

/// <summary>A dictionary whose newest entries can be taken back. A new entry hides an older one with the same key.</summary>
internal sealed class ScopedMap<TKey, TValue>
    where TKey : notnull
{
    private readonly Dictionary<TKey, int> newest = [];
    private readonly List<(TKey Key, TValue Value, int Hidden)> entries = [];

    public int Count => entries.Count;

    public (TKey Key, TValue Value) this[int index] => (entries[index].Key, entries[index].Value);

    /// <summary>The position of the key's entry in order of addition, or -1.</summary>
    public int IndexOf(TKey key) => newest.GetValueOrDefault(key, -1);

    public bool TryGet(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        int index = IndexOf(key);
        value = index < 0 ? default : entries[index].Value;
        return index >= 0;
    }

    public void Add(TKey key, TValue value)
    {
        entries.Add((key, value, IndexOf(key)));
        newest[key] = entries.Count - 1;
    }

    public void Truncate(int count)
    {
        while (entries.Count > count)
        {
            (TKey key, _, int hidden) = entries[^1];
            entries.RemoveAt(entries.Count - 1);
            if (hidden < 0)
            {
                newest.Remove(key);
            }
            else
            {
                newest[key] = hidden;
            }
        }
    }
}
