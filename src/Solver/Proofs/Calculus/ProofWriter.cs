namespace DlSmt.Solver.Proofs.Calculus;

/// <summary>Writes a proof as one expression: a binding on each line, terms first, around the last step.</summary>
internal sealed class ProofWriter
{
    private const string Digits = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

    private readonly Proof proof;
    private readonly Steps steps;
    private readonly TermTable terms;
    private readonly TextWriter output;
    private readonly string termPrefix;
    private readonly string stepPrefix;
    private readonly char[] buffer = new char[1 << 14];
    private int length;

    private ProofWriter(Proof proof, TextWriter output)
    {
        (this.proof, steps, terms, this.output) = (proof, proof.Steps, proof.Steps.Terms, output);
        (termPrefix, stepPrefix) = (UnusedPrefix('?'), UnusedPrefix('$'));
    }

    /// <summary>Without a final line feed.</summary>
    public static void Write(Proof proof, TextWriter output) => new ProofWriter(proof, output).WriteAll();

    private string UnusedPrefix(char letter) => new(letter, 1 + proof.Symbols.Select(symbol => symbol.Length - symbol.TrimStart(letter).Length).DefaultIfEmpty().Max());

    private void WriteAll()
    {
        int open = 0;
        for (int id = 0; id < proof.TermNames.Length; id++)
        {
            if (proof.TermNames[id] > 0)
            {
                Put("(let ((").PutName(termPrefix, proof.TermNames[id]).Put(' ').Spell(new ProofTerm(id)).Put("))\n");
                open++;
            }
        }

        for (int id = 0; id < proof.Conclusion.Id; id++)
        {
            if (proof.StepNames[id] > 0)
            {
                Put("(let-proof ((").PutName(stepPrefix, proof.StepNames[id]).Put(' ').Spell(new Step(id)).Put("))\n");
                open++;
            }
        }

        Spell(proof.Conclusion);
        for (; open > 0; open--)
        {
            Put(')');
        }

        output.Write(buffer, 0, length);
    }

    private ProofWriter Put(ProofTerm term) => proof.TermNames[term.Id] is var name and > 0 ? PutName(termPrefix, name) : Spell(term);

    private ProofWriter Put(Step step) => proof.StepNames[step.Id] is var name and > 0 ? PutName(stepPrefix, name) : Spell(step);

    private ProofWriter Spell(ProofTerm term)
    {
        if (terms.OpOf(term) == Op.Annotated)
        {
            return Put("(! ").Put(terms[term][0]).Put(' ').Put(terms.TextOf(term)).Put(')');
        }

        if (terms[term].IsEmpty)
        {
            return Put(terms.TextOf(term));
        }

        Put('(').Put(terms.TextOf(term));
        foreach (ProofTerm operand in terms[term])
        {
            Put(' ').Put(operand);
        }

        return Put(')');
    }

    private ProofWriter Spell(Step step)
    {
        ReadOnlySpan<int> arguments = steps.ArgumentsOf(step);
        Rule rule = steps.RuleOf(step);
        if (rule == Rule.Chain)
        {
            return SpellChain(arguments);
        }

        if (arguments.IsEmpty)
        {
            return Put(Rules.NameOf(rule));
        }

        Put('(').Put(Rules.NameOf(rule));
        if (rule is Rule.XorIn or Rule.XorOut)
        {
            return SpellXorLists(arguments).Put(')');
        }

        foreach (int argument in arguments)
        {
            Put(' ').Put(new ProofTerm(argument));
        }

        return Put(')');
    }

    /// <summary>The clause with the positive pivot comes first, so the chain nests on either side.</summary>
    private ProofWriter SpellChain(ReadOnlySpan<int> links)
    {
        for (int index = links.Length - 2; index > 0; index -= 2)
        {
            var pivot = new Claim(links[index]);
            Put("(res ").Put(pivot.Term).Put(' ');
            _ = pivot.IsNegative ? this : Put(new Step(links[index + 1])).Put(' ');
        }

        Put(new Step(links[0]));
        for (int index = 1; index < links.Length; index += 2)
        {
            (new Claim(links[index]).IsNegative ? Put(' ').Put(new Step(links[index + 1])) : this).Put(')');
        }

        return this;
    }

    /// <summary>The newest of the three terms is the xor of the other two, and is written as their list.</summary>
    private ProofWriter SpellXorLists(ReadOnlySpan<int> three)
    {
        var xor = new ProofTerm(Math.Max(three[0], Math.Max(three[1], three[2])));
        foreach (int id in three)
        {
            (id == xor.Id ? Put(" (").Put(terms[xor][0]).Put(' ').Put(terms[xor][1]) : Put(" (").Put(new ProofTerm(id))).Put(')');
        }

        return this;
    }

    private ProofWriter PutName(string prefix, int number)
    {
        Put(prefix);
        for (uint rest = (uint)number; rest > 0; rest /= (uint)Digits.Length)
        {
            Put(Digits[(int)(rest % (uint)Digits.Length)]);
        }

        return this;
    }

    private ProofWriter Put(string text)
    {
        foreach (char letter in text)
        {
            Put(letter);
        }

        return this;
    }

    private ProofWriter Put(char letter)
    {
        if (length == buffer.Length)
        {
            output.Write(buffer);
            length = 0;
        }

        buffer[length++] = letter;
        return this;
    }
}
