using System.Runtime.InteropServices;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Proofs.Encoding;

/// <summary>Takes assertions apart, for as long as that gives single claims about gates. Those then need no variables.</summary>
internal sealed class Clausifier(Steps steps, Aliases aliases, Effort effort)
{
    private Vec<Claim> bases = new();

    /// <summary>The gates that were taken apart, with their unit clauses.</summary>
    public Dictionary<Claim, Step> Units { get; } = [];

    public List<Step> Split(IEnumerable<ProofTerm> assertions)
    {
        List<Step> clauses = [], parts = [];
        var gates = new Gates(steps, part =>
        {
            effort.Spend(100);
            parts.Add(part);
        });
        var pending = new Stack<Step>(assertions.Reverse().Select(assertion => steps.Axiom(Rule.Assume, [assertion], +assertion)));
        while (pending.TryPop(out Step clause))
        {
            effort.Spend(100L * steps[clause].Length);
            if (!TryReadBases(clause, out ReadOnlySpan<Claim> claims))
            {
                continue;
            }

            if (claims is not [var only] || !gates.IsGate(only.Term))
            {
                clauses.Add(clause);
            }
            else if (!Units.ContainsKey(only))
            {
                Step unit = Units[only] = aliases.Lower(clause);
                gates.Define(only);
                parts.Reverse();
                parts.ForEach(part => pending.Push(steps.Cut(part, (only, unit))));
                parts.Clear();
            }
        }

        return clauses;
    }

    /// <summary>The different bases of a clause that are not false, until the next call. Fails for a tautology.</summary>
    public bool TryReadBases(Step clause, out ReadOnlySpan<Claim> claims)
    {
        bases.Clear();
        foreach (Claim claim in steps[clause])
        {
            bases.Add(aliases.BaseOf(claim));
        }

        Span<int> codes = MemoryMarshal.Cast<Claim, int>(bases.Span);
        codes.Sort();
        (int size, int previous) = (0, (-ProofTerm.True).Code);
        foreach (int code in codes)
        {
            if (code == (previous ^ 1))
            {
                claims = [];
                return false;
            }

            codes[size] = code;
            (size, previous) = (code == previous ? size : size + 1, code);
        }

        claims = bases.Span[..size];
        return true;
    }
}
