using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Simplification;

/// <summary>The assumptions that a deduction rests on, as a shared tree. Null stands for none, so assertions cost nothing.</summary>
internal sealed class Grounds
{
    private readonly Formula assumption;
    private readonly Grounds? first;
    private readonly Grounds? second;

    public Grounds(Formula assumption) => this.assumption = assumption;

    private Grounds(Grounds first, Grounds second) => (this.first, this.second) = (first, second);

    public static Grounds? Join(Grounds? a, Grounds? b) => a is null || a == b ? b : b is null ? a : new Grounds(a, b);

    public static Grounds? Join(IEnumerable<Grounds?> all) => all.Aggregate((Grounds?)null, Join);

    public static HashSet<Formula> AssumptionsOf(Grounds? grounds)
    {
        HashSet<Formula> assumptions = [];
        HashSet<Grounds> seen = [];
        var pending = new Stack<Grounds>(grounds is null ? [] : [grounds]);
        while (pending.TryPop(out Grounds? next))
        {
            if (next.first is null)
            {
                assumptions.Add(next.assumption);
            }
            else if (seen.Add(next))
            {
                pending.Push(next.first);
                pending.Push(next.second!);
            }
        }

        return assumptions;
    }
}
