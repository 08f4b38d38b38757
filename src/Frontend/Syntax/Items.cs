namespace DlSmt.Frontend.Syntax;

/// <summary>Walks the items of a list. The grammar has settled how many there are, and of what kinds.</summary>
internal struct Items(Tree tree, int list)
{
    private readonly int end = tree[list].Value;
    private int next = list + 1;

    public readonly bool Any => next < end;

    /// <summary>The index of the item that foreach is at.</summary>
    public int Current { get; private set; }

    /// <summary>The index of the next item.</summary>
    public int Take()
    {
        Current = next;
        next = tree.After(next);
        return Current;
    }

    public Node TakeNode() => tree[Take()];

    public Items TakeList() => new(tree, Take());

    /// <summary>Skips the value of an attribute, if it has one, and gives its index or -1.</summary>
    public int TakeAttributeValue() => Any && tree[next].Kind != NodeKind.Keyword ? Take() : -1;

    /// <summary>The indices of the items that are left.</summary>
    public readonly List<int> ToList()
    {
        var indices = new List<int>();
        foreach (int index in this)
        {
            indices.Add(index);
        }

        return indices;
    }

    public readonly Items GetEnumerator() => this;

    public bool MoveNext() => Any && Take() >= 0;
}
