using DlSmt.Search.Sat;
using DlSmt.Search.Tracing;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Encoding;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Proofs.Refutation;

/// <summary>Turns the clauses of a trace into steps, but only those that are asked for and what they rest on. A step may prove a shorter clause than the search had.</summary>
internal sealed class Replay(ClauseTrace trace, ProofEncoder encoder, Steps steps, Func<ReadOnlySpan<Literal>, Step> proveLemma, Effort effort)
{
    private readonly Dictionary<int, Step> proved = [];

    public Step Prove(int goal)
    {
        var pending = new Stack<(int Clause, int Next)>([(goal, 0)]);
        while (!proved.ContainsKey(goal))
        {
            (int clause, int next) = pending.Pop();
            ReadOnlySpan<int> antecedents = trace.AntecedentsOf(clause);
            while (next < antecedents.Length && proved.ContainsKey(antecedents[next]))
            {
                next++;
            }

            if (next < antecedents.Length)
            {
                pending.Push((clause, next + 1));
                pending.Push((antecedents[next], 0));
                continue;
            }

            effort.Spend(100L * (1 + antecedents.Length));
            proved[clause] = trace.OriginOf(clause) switch
            {
                ClauseOrigin.Given => encoder.ProveGiven(clause),
                ClauseOrigin.Lemma => Resolve(clause, proveLemma(trace.LiteralsOf(clause)), antecedents),
                _ => Resolve(clause, proved[antecedents[0]], antecedents[1..]),
            };
        }

        return proved[goal];
    }

    private Step Resolve(int goal, Step first, ReadOnlySpan<int> antecedents)
    {
        steps.Begin(first);
        foreach (int antecedent in antecedents)
        {
            foreach (Literal literal in trace.LiteralsOf(antecedent))
            {
                if (steps.Has(!encoder.ClaimOf(literal)))
                {
                    steps.With(encoder.ClaimOf(literal), proved[antecedent]);
                    break;
                }
            }
        }

        int expected = 0;
        foreach (Literal literal in trace.LiteralsOf(goal))
        {
            expected += steps.Has(encoder.ClaimOf(literal)) ? 1 : 0;
        }

        Step step = steps.End();
        return steps[step].Length <= expected || trace.OriginOf(goal) == ClauseOrigin.Lemma ? step : throw new InternalFaultException("a learned clause does not follow from its antecedents");
    }
}
