using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Cases;

/// <summary>Values that include all that a variable can take: those between two ends, or only the listed ones.</summary>
internal readonly record struct Domain(Rational? Least, Rational? Most, Rational[]? Listed = null)
{
    public const int FewValues = 32;

    /// <summary>How far its ends are apart. Null if it lacks one.</summary>
    public Rational? Width => Most - Least;

    public static Domain Of(Rational[] ascending) => ascending.Length == 0 ? new(1, 0, ascending) : new(ascending[0], ascending[^1], ascending);

    public Domain Meet(Domain other)
    {
        var ends = new Domain(Least is null || other.Least > Least ? other.Least : Least, Most is null || other.Most < Most ? other.Most : Most);
        Domain self = this;
        return (Listed ?? other.Listed) is { } listed ? Of(Array.FindAll(listed, value => self.Has(value) && other.Has(value))) : ends;
    }

    public Domain Join(Domain other, Sort sort) =>
        Values(sort) is { } mine && other.Values(sort) is { } theirs && mine.Union(theirs).Order().ToArray() is { Length: <= FewValues } both
            ? Of(both)
            : new Domain(other.Least is null || other.Least < Least ? other.Least : Least, other.Most is null || other.Most > Most ? other.Most : Most);

    public Domain Plus(Rational shift) => new(Least + shift, Most + shift, Listed is null ? null : Array.ConvertAll(Listed, value => value + shift));

    /// <summary>In ascending order, if they are few.</summary>
    public Rational[]? Values(Sort sort)
    {
        Rational least = Least.GetValueOrDefault();
        return Listed ?? (Width is not { } width || width >= FewValues || (sort == Sort.Real && width.Sign > 0) ? null
            : width.Sign < 0 ? []
            : [.. Enumerable.Range(0, (int)width.Numerator + 1).Select(step => least + step)]);
    }

    private bool Has(Rational value) => !(value < Least) && !(value > Most) && (Listed is null || Listed.Contains(value));
}
