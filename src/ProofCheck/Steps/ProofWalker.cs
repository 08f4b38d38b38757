using DlSmt.ProofCheck.Scripts;
using DlSmt.ProofCheck.Terms;
using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Steps;

/// <summary>
/// Checks a proof as it is read, with a frame for each form that is still open. A finished subproof leaves its clause on
/// the clause stack. As in SMTInterpol, each binding of a let or let-proof around a proof is visible to the next.
/// </summary>
internal sealed class ProofWalker
{
    private readonly Lexer lexer;
    private readonly WordTable words;
    private readonly TermTable terms;
    private readonly Script script;
    private readonly Allowance allowance;
    private readonly TermReader reader;
    private readonly ClauseStack clauses;
    private readonly CoreAxioms core;
    private readonly ArithmeticAxioms arithmetic;
    private readonly Bindings<int[]> lemmas = new();
    private readonly Stack<(Awaited Part, int Detail)> frames = [];

    // The step whose operands are being read, for messages.
    private (Word Rule, Place Place)? step;

    public ProofWalker(Lexer lexer, WordTable words, TermTable terms, Signature signature, Script script, Allowance allowance)
    {
        (this.lexer, this.words, this.terms, this.script, this.allowance) = (lexer, words, terms, script, allowance);
        reader = new TermReader(lexer, words, terms, signature);
        clauses = new ClauseStack(allowance);
        core = new CoreAxioms(lexer, reader, terms);
        arithmetic = new ArithmeticAxioms(lexer, reader, terms, new Polynomial(terms, allowance));
    }

    /// <summary>The subproof that a frame waits for. Its detail is a pivot, a name, or a mark in the bindings.</summary>
    private enum Awaited { FirstPremise, SecondPremise, Lemma, LemmaScope, TermScope, Annotated }

    /// <summary>Where the checker is, with the rule if it is inside a step.</summary>
    public string Position => step is var (rule, place) ? $"{place}: {words.Show(rule)}" : $"{lexer.Place}";

    /// <summary>Reads a refutation, starting on its first symbol.</summary>
    public void Check(Place start)
    {
        bool isComplete = lexer.Depth == 1 ? OpenStep(start) : OpenDeclaration(start);
        while (!isComplete || !CloseFrames())
        {
            isComplete = Open();
        }

        int[] clause = [.. clauses.Pop()];
        if (clause.Length > 0)
        {
            IEnumerable<string> literals = clause.Take(4).Select(literal => $"{(literal % 2 == 0 ? '+' : '-')} {terms.Show(literal / 2)}");
            throw new Refusal($"the proof ends in ({string.Join(' ', literals)}{(clause.Length > 4 ? " ..." : "")}), not in the empty clause");
        }
    }

    /// <summary>Reads the start of the next subproof, and tells whether that was all of it.</summary>
    private bool Open()
    {
        step = null;
        if (lexer.Next() == Token.Symbol)
        {
            clauses.Push(lemmas[lexer.Word] ?? Truth(lexer.Word));
            return true;
        }

        Refusal.Unless(lexer.Token == Token.Open, "expected a proof");
        Place place = lexer.Place;
        if (lexer.Next() == Token.Open)
        {
            lexer.NextSymbol();
            return OpenDeclaration(place);
        }

        lexer.Require(Token.Symbol);
        return OpenStep(place);
    }

    private int[] Truth(Word rule) => rule switch
    {
        Word.TrueIntro => [2 * terms.Apply(Word.True)],
        Word.FalseElim => [(2 * terms.Apply(Word.False)) + 1],
        _ => throw new Refusal($"no proof has the name {words.Show(rule)}"),
    };

    private bool OpenStep(Place place)
    {
        Word rule = lexer.Word;
        step = (rule, place);
        switch (rule)
        {
            case Word.Res:
                int pivot = reader.Next();
                Refusal.Unless(terms.SortOf(pivot) == Sort.Bool, "the pivot is not Boolean");
                frames.Push((Awaited.FirstPremise, pivot));
                return false;
            case Word.Let:
                frames.Push((Awaited.TermScope, reader.Locals.Mark));
                for (lexer.Expect(Token.Open); NextBinding() is { } name; lexer.Expect(Token.Close))
                {
                    reader.Locals.Bind(name, reader.Next());
                }

                return false;
            case Word.LetProof:
                frames.Push((Awaited.LemmaScope, lemmas.Mark));
                lexer.Expect(Token.Open);
                OpenLemma();
                return false;
            case Word.Annotate:
                frames.Push((Awaited.Annotated, 0));
                return false;
            case Word.Assume:
                int formula = reader.Next();
                lexer.Expect(Token.Close);
                clauses.Push(script.IsInForce(formula) ? [2 * formula] : throw new Refusal($"{terms.Show(formula)} is not asserted at this check"));
                return true;
            case Word.TrueIntro or Word.FalseElim:
                lexer.Expect(Token.Close);
                clauses.Push(Truth(rule));
                return true;
            case >= Word.NotIntro and <= Word.DeleteAnnotation:
                clauses.Push(core.Prove(rule));
                return true;
            case >= Word.Farkas and <= Word.ToIntHigh:
                clauses.Push(arithmetic.Prove(rule));
                return true;
            default:
                throw new Refusal(rule == Word.Oracle ? "an oracle proves nothing" : "there is no such rule");
        }
    }

    private bool OpenDeclaration(Place place)
    {
        Word form = lexer.Word;
        step = (form, place);
        Refusal.Unless(form is Word.DefineFun or Word.DeclareFun, "there is no such rule");
        Word name = lexer.NextSymbol();
        Function function = form == Word.DefineFun ? reader.ReadDefinition(name, hasParameterList: true) : reader.ReadDeclaration(name, hasParameterList: true);
        lexer.Expect(Token.Close);
        frames.Push((Awaited.TermScope, reader.Locals.Mark));
        reader.Locals.Bind(name, ~terms.Add(function));
        return false;
    }

    private Word? NextBinding()
    {
        if (!lexer.NextItem())
        {
            return null;
        }

        lexer.Require(Token.Open);
        return lexer.NextSymbol();
    }

    private void OpenLemma()
    {
        if (NextBinding() is { } name)
        {
            frames.Push((Awaited.Lemma, (int)name));
        }
    }

    /// <summary>Closes the frames that a finished subproof completes, and tells whether that was all of them.</summary>
    private bool CloseFrames()
    {
        step = null;
        while (frames.TryPop(out (Awaited Part, int Detail) frame))
        {
            if (frame.Part == Awaited.FirstPremise)
            {
                frames.Push((Awaited.SecondPremise, frame.Detail));
                return false;
            }

            lexer.Expect(frame.Part == Awaited.Annotated ? Token.Keyword : Token.Close);
            switch (frame.Part)
            {
                case Awaited.SecondPremise:
                    clauses.Resolve(frame.Detail);
                    break;
                case Awaited.Lemma:
                    int[] lemma = [.. clauses.Pop()];
                    allowance.Spend(lemma.Length * Allowance.PerCell);
                    lemmas.Bind((Word)frame.Detail, lemma);
                    OpenLemma();
                    return false;
                case Awaited.LemmaScope:
                    lemmas.Rollback(frame.Detail);
                    break;
                case Awaited.TermScope:
                    reader.Locals.Rollback(frame.Detail);
                    break;
                default:
                    lexer.SkipTo(lexer.Depth - 1);
                    break;
            }
        }

        return true;
    }
}
