namespace DlSmt.Search.Sat;

/// <summary>A clause to visit when a literal becomes false, unless its blocker is true. A binary clause is just its blocker.</summary>
internal record struct Watch(Literal Blocker, int Clause)
{
    public const int Binary = -1;
}
