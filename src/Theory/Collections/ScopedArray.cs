namespace DlSmt.Theory.Collections;

/// <summary>A value for each small integer key, default until set. Changes made in a scope are undone when it closes.</summary>
internal sealed class ScopedArray<T>
    where T : struct
{
    private Vec<T> values = new();
    private Vec<(int Key, T Value)> log = new();
    private Vec<int> scopes = new();

    public int Capacity => values.Count;

    public T this[int key]
    {
        get => key < values.Count ? values[key] : default;
        set
        {
            if (key >= values.Count)
            {
                values.Resize(Math.Max(key + 1, 2 * values.Count));
            }

            if (scopes.Count > 0)
            {
                log.Add((key, values[key]));
            }

            values[key] = value;
        }
    }

    public void Reserve(int keyCount) => values.Resize(Math.Max(values.Count, keyCount));

    public void Push() => scopes.Add(log.Count);

    public void Pop()
    {
        for (int start = scopes.Pop(); log.Count > start;)
        {
            (int key, T value) = log.Pop();
            values[key] = value;
        }
    }
}
