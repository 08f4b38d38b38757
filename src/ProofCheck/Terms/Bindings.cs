using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Terms;

/// <summary>The meanings of names in nested scopes. A name without one has the default value.</summary>
internal sealed class Bindings<T>
{
    private readonly Stack<(Word Name, T? Hidden)> trail = [];
    private T?[] meanings = [];

    public int Mark => trail.Count;

    public T? this[Word name] => (uint)name < (uint)meanings.Length ? meanings[(int)name] : default;

    public void Bind(Word name, T meaning)
    {
        if ((int)name >= meanings.Length)
        {
            Array.Resize(ref meanings, (2 * (int)name) + 1);
        }

        trail.Push((name, meanings[(int)name]));
        meanings[(int)name] = meaning;
    }

    public void Rollback(int mark)
    {
        while (trail.Count > mark)
        {
            (Word name, T? hidden) = trail.Pop();
            meanings[(int)name] = hidden;
        }
    }
}
