using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Proofs.Calculus;

/// <summary>The steps and terms that a conclusion needs. Those that are used twice, or nest deep, get names.</summary>
internal sealed class Proof
{
    // What is deeper gets a name, so that writing it needs little stack.
    private const int MostHeight = 20;

    public Proof(Steps steps, Step conclusion, Budget budget)
    {
        (Steps, Conclusion) = (steps, conclusion);
        (StepNames, TermNames) = (new int[conclusion.Id + 1], new int[steps.Terms.Count]);
        StepNames[conclusion.Id] = 1;
        CountUses(budget);
        NameTerms();
        NameSteps();
    }

    public Steps Steps { get; }

    public Step Conclusion { get; }

    /// <summary>For each step, the number in its name, or 0 if it has none. Until the names are given, its uses.</summary>
    public int[] StepNames { get; }

    /// <inheritdoc cref="StepNames"/>
    public int[] TermNames { get; }

    /// <summary>The script's own names that the proof mentions.</summary>
    public List<string> Symbols { get; } = [];

    /// <summary>Axioms and resolutions.</summary>
    public long Size { get; private set; }

    private void CountUses(Budget budget)
    {
        for (int id = Conclusion.Id; id > 0; id--)
        {
            ReadOnlySpan<int> arguments = StepNames[id] > 0 ? Steps.ArgumentsOf(new Step(id)) : [];
            bool isChain = Steps.RuleOf(new Step(id)) == Rule.Chain;
            Size += StepNames[id] == 0 ? 0 : isChain ? arguments.Length / 2 : 1;
            budget.Spend(arguments.Length);
            for (int index = 0; index < arguments.Length; index++)
            {
                ref int uses = ref !isChain ? ref TermNames[arguments[index]] : ref index % 2 == 0 ? ref StepNames[arguments[index]] : ref TermNames[new Claim(arguments[index]).Term.Id];

                // The xor axioms spell out the operands of a term.
                uses += Steps.RuleOf(new Step(id)) is Rule.XorIn or Rule.XorOut ? 2 : 1;
            }
        }

        for (int id = TermNames.Length - 1; id >= 0; id--)
        {
            foreach (ProofTerm operand in TermNames[id] > 0 ? Steps.Terms[new ProofTerm(id)] : [])
            {
                TermNames[operand.Id]++;
            }
        }
    }

    private void NameTerms()
    {
        TermTable terms = Steps.Terms;
        byte[] heights = new byte[TermNames.Length];
        for (int id = 0, names = 0; id < TermNames.Length; id++)
        {
            var term = new ProofTerm(id);
            if (TermNames[id] > 0 && terms.OpOf(term) is Op.Symbol or Op.Call)
            {
                Symbols.Add(terms.TextOf(term));
            }

            int height = 0;
            foreach (ProofTerm operand in TermNames[id] > 0 ? terms[term] : [])
            {
                height = Math.Max(height, heights[operand.Id] + 1);
            }

            // Some rules take a constant only as it is spelled.
            bool isNamed = height > 0 && (TermNames[id] > 1 || height > MostHeight) && terms.ValueOf(term) is null;
            (TermNames[id], heights[id]) = isNamed ? (++names, (byte)0) : (0, (byte)height);
        }
    }

    private void NameSteps()
    {
        byte[] heights = new byte[StepNames.Length];
        for (int id = 1, names = 0; id < StepNames.Length; id++)
        {
            ReadOnlySpan<int> links = StepNames[id] > 0 && Steps.RuleOf(new Step(id)) == Rule.Chain ? Steps.ArgumentsOf(new Step(id)) : [];
            int height = 0;
            for (int index = 0; index < links.Length; index += 2)
            {
                height = Math.Max(height, heights[links[index]] + 1);
            }

            (StepNames[id], heights[id]) = StepNames[id] > 1 || height > MostHeight ? (++names, (byte)0) : (0, (byte)height);
        }
    }
}
