namespace DlSmt.Frontend.Syntax;

/// <summary>Walks the items of a list, and reports what was expected where one is missing or of the wrong kind.</summary>
internal struct Items(Tree tree, int list)
{
    private readonly int end = tree[list].Value;
    private int next = list + 1;

    public readonly bool Any => next < end;

    /// <summary>The kind of the next item, if there is one.</summary>
    public readonly NodeKind? Upcoming => Any ? tree[next].Kind : null;

    /// <summary>The index of the next item.</summary>
    public int Take(string expected)
    {
        if (!Any)
        {
            throw Missing(expected);
        }

        int index = next;
        next = tree.After(index);
        return index;
    }

    public int Take(NodeKind kind, string expected) => Upcoming == kind ? Take(expected) : throw Missing(expected);

    public Items TakeList(string expected) => new(tree, Take(NodeKind.List, expected));

    /// <summary>The index of the next item, which must be the last.</summary>
    public int TakeLast(string expected)
    {
        int index = Take(expected);
        End();
        return index;
    }

    /// <summary>Skips the value of an attribute, if it has one, and gives its index or -1.</summary>
    public int TakeAttributeValue() => Upcoming is null or NodeKind.Keyword ? -1 : Take("a value");

    public readonly void End()
    {
        if (Any)
        {
            throw Missing("a closing parenthesis");
        }
    }

    private readonly CommandException Missing(string expected) => new(tree[Any ? next : list].Offset, $"expected {expected}");
}
