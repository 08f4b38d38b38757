using System.Runtime.InteropServices;
using DlSmt.Theory.Collections;

namespace DlSmt.Solver.Proofs.Calculus;

/// <summary>A step of a proof. Those that it uses have smaller numbers.</summary>
internal readonly record struct Step(int Id)
{
    /// <summary>Where nothing needs proving. Resolution passes over it.</summary>
    public static Step None => default;
}

/// <summary>The steps of a proof, each with the clause that it proves. Many will turn out not to be needed.</summary>
internal sealed class Steps
{
    // A step is its rule, the number of its arguments, those, and its clause. A chain's arguments are a step, then pairs of a claim and the step that has it.
    private Vec<int> words = new();
    private Vec<int> starts = new();

    // The claims of the clause under construction. One that has been resolved away stays in the list, without its mark.
    private Vec<Claim> running = new();
    private Vec<bool> isIn = new();
    private Vec<int> links = new();

    public Steps(TermTable terms)
    {
        Terms = terms;
        starts.Add(0);
        Add(Rule.Chain, [], []);
    }

    public TermTable Terms { get; }

    public int Count => starts.Count - 1;

    public ReadOnlySpan<Claim> this[Step step] => MemoryMarshal.Cast<int, Claim>(words.Span[(starts[step.Id] + 1 + ArgumentsOf(step).Length)..starts[step.Id + 1]]);

    public Rule RuleOf(Step step) => (Rule)(words[starts[step.Id]] & 63);

    public ReadOnlySpan<int> ArgumentsOf(Step step) => words.Span.Slice(starts[step.Id] + 1, words[starts[step.Id]] >>> 6);

    /// <summary>The caller says what the axiom proves.</summary>
    public Step Axiom(Rule rule, ReadOnlySpan<ProofTerm> arguments, params ReadOnlySpan<Claim> clause) => Add(rule, MemoryMarshal.Cast<ProofTerm, int>(arguments), clause);

    /// <summary>Resolves each of the others in turn with the clause so far, on the first claim where they clash. One that does not is passed over.</summary>
    public Step Resolve(Step first, params ReadOnlySpan<Step> others)
    {
        Begin(first);
        foreach (Step other in others)
        {
            foreach (Claim claim in this[other])
            {
                if (Has(!claim))
                {
                    With(claim, other);
                    break;
                }
            }
        }

        return End();
    }

    /// <summary>The same with the pivots named, which also copes with clauses that are stronger than expected.</summary>
    public Step Cut(Step first, params ReadOnlySpan<(Claim Pivot, Step Step)> others)
    {
        Begin(first);
        foreach ((Claim pivot, Step other) in others)
        {
            With(pivot, other);
        }

        return End();
    }

    /// <summary>Starts a resolution in pieces. Until its end, nothing else may be built.</summary>
    public void Begin(Step first)
    {
        TakeRunning();
        isIn.Resize(2 * Terms.Count);
        running.Clear();
        links.Clear();
        links.Add(first.Id);
        Include(first, except: new Claim(-1));
    }

    public bool Has(Claim claim) => claim.Code < isIn.Count && isIn[claim.Code];

    /// <summary>Resolves on a claim that the other step is meant to have. If it lacks that, it is the stronger clause and takes over.</summary>
    public void With(Claim pivot, Step other)
    {
        if (!Has(!pivot) || other == Step.None)
        {
            return;
        }

        if (!this[other].Contains(pivot))
        {
            Begin(other);
            return;
        }

        isIn[(!pivot).Code] = false;
        links.Add(pivot.Code);
        links.Add(other.Id);
        Include(other, except: pivot);
    }

    public Step End()
    {
        ReadOnlySpan<Claim> clause = TakeRunning();
        Step step = links.Count == 1 ? new Step(links[0]) : Add(Rule.Chain, links.Span, clause);
        running.Clear();
        return step;
    }

    private ReadOnlySpan<Claim> TakeRunning()
    {
        int size = 0;
        foreach (Claim claim in running)
        {
            running[size] = claim;
            size += isIn[claim.Code] ? 1 : 0;
            isIn[claim.Code] = false;
        }

        return running.Span[..size];
    }

    private void Include(Step step, Claim except)
    {
        foreach (Claim claim in this[step])
        {
            if (claim != except && !isIn[claim.Code])
            {
                isIn[claim.Code] = true;
                running.Add(claim);
            }
        }
    }

    private Step Add(Rule rule, ReadOnlySpan<int> arguments, ReadOnlySpan<Claim> clause)
    {
        words.Add((arguments.Length << 6) | (int)rule);
        words.AddRange(arguments);
        words.AddRange(MemoryMarshal.Cast<Claim, int>(clause));
        starts.Add(words.Count);
        return new Step(Count - 1);
    }
}
