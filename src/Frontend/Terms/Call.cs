namespace DlSmt.Frontend.Terms;

/// <summary>A defined function with its arguments. Each distinct call is expanded once.</summary>
internal readonly record struct Call(int Function, Value[] Arguments)
{
    public bool Equals(Call other) => Function == other.Function && Arguments.AsSpan().SequenceEqual(other.Arguments);

    public override int GetHashCode()
    {
        int hash = Function;
        foreach (Value argument in Arguments)
        {
            hash = HashCode.Combine(hash, argument);
        }

        return hash;
    }
}
