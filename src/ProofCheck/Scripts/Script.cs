using DlSmt.ProofCheck.Terms;
using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Scripts;

/// <summary>
/// Follows a script from check to check. An assertion that cannot be read is left out, which only makes a refutation
/// harder. The names in a command that cannot be read stay taken, since a solver may have understood it and would then
/// refuse a later declaration.
/// </summary>
internal sealed class Script
{
    private readonly byte[] text;
    private readonly Lexer lexer;
    private readonly WordTable words;
    private readonly TermTable terms;
    private readonly Signature signature;
    private readonly TermReader reader;
    private readonly AssertionStack stack;

    // The names that the current command has mentioned for declaring.
    private readonly List<Word> introduced = [];
    private HashSet<int> assumptions = [];
    private bool hasExited;

    public Script(byte[] text, WordTable words, TermTable terms, Signature signature, Allowance allowance)
    {
        (this.text, this.words, this.terms, this.signature) = (text, words, terms, signature);
        lexer = new Lexer(new MemoryStream(text, writable: false), words, allowance);
        reader = new TermReader(lexer, words, terms, signature, Name);
        stack = new AssertionStack(signature);
    }

    /// <summary>The first assertion or declaration that could not be read, and why.</summary>
    public string? FirstOmission { get; private set; }

    /// <summary>Whether some check so far could not be read, so that a solver may have given it no verdict.</summary>
    public bool HasDoubtfulCheck { get; private set; }

    /// <summary>Whether the formula is asserted or assumed at the current check.</summary>
    public bool IsInForce(int formula) => stack.Contains(formula) || assumptions.Contains(formula);

    /// <summary>Carries out the commands up to and including the next check, if there is one.</summary>
    public bool MoveToNextCheck()
    {
        assumptions = [];
        return Locating(lexer, () =>
        {
            while (!hasExited && NextCommand(lexer) is { } command)
            {
                ExecuteOrOmit(command);
                if (IsCheck(command))
                {
                    return true;
                }
            }

            return false;
        });
    }

    /// <summary>Moves from the start to the last check before the first get-proof, or the last of all, if there is one.</summary>
    public bool MoveToProvedCheck()
    {
        int checks = 0;
        var scout = new Lexer(new MemoryStream(text, writable: false), words, new Allowance());
        return Locating(scout, () =>
        {
            for (Word? command; (command = NextCommand(scout)) is not (null or Word.GetProof or Word.Exit); scout.SkipTo(0))
            {
                checks += IsCheck(command.Value) ? 1 : 0;
            }

            return checks > 0;
        }) && Enumerable.Range(0, checks).All(_ => MoveToNextCheck());
    }

    private static bool Locating(Lexer lexer, Func<bool> read)
    {
        try
        {
            return read();
        }
        catch (Refusal refusal)
        {
            throw new Refusal($"the script cannot be followed past its {lexer.Place}: {refusal.Message}");
        }
    }

    private static bool IsCheck(Word command) => command is Word.CheckSat or Word.CheckSatAssuming or Word.CheckSatUsing;

    private static Word? NextCommand(Lexer lexer)
    {
        while (lexer.Next() != Token.End)
        {
            if (lexer.Token == Token.Open && lexer.Next() == Token.Symbol && lexer.Is(lexer.Word))
            {
                return lexer.Word;
            }

            lexer.SkipTo(0);
        }

        return null;
    }

    // Without the commands that remove assertions, there is no telling what is in force.
    private void ExecuteOrOmit(Word command)
    {
        (int functions, int sorts) = (signature.Functions.Mark, signature.Sorts.Mark);
        introduced.Clear();
        try
        {
            Execute(command);
        }
        catch (Refusal refusal) when (command is not (Word.Push or Word.Pop or Word.Reset or Word.ResetAssertions))
        {
            string omission = $"{lexer.Place}: {refusal.Message}";
            reader.Abandon();
            signature.Functions.Rollback(functions);
            signature.Sorts.Rollback(sorts);
            Skip(command);
            FirstOmission ??= omission;
            HasDoubtfulCheck |= IsCheck(command);
        }
    }

    private void Execute(Word command)
    {
        switch (command)
        {
            case Word.Assert or Word.AssertNot:
                int formula = Formula(reader.Next());
                lexer.Expect(Token.Close);
                stack.Assert(command == Word.Assert ? formula : terms.Apply(Word.Not, formula));
                break;
            case Word.CheckSat or Word.CheckSatAssuming:
                Assume(isListed: command == Word.CheckSatAssuming);
                break;
            case Word.DeclareConst or Word.DeclareFun or Word.DefineConst or Word.DefineFun:
                Word name = Introduce();
                Declare(command is Word.DefineConst or Word.DefineFun ? reader.ReadDefinition(name, command == Word.DefineFun) : reader.ReadDeclaration(name, command == Word.DeclareFun));
                lexer.Expect(Token.Close);
                break;
            case Word.DefineSort:
                DefineSort(Introduce());
                break;
            case Word.DefineFunRec or Word.DeclareSort or Word.DeclareSortParameter:
                Introduce();
                Skip(command);
                break;
            case Word.Push:
                stack.Push(ReadLevels());
                break;
            case Word.Pop:
                // Popping too many is an error that changes nothing.
                long count = ReadLevels();
                stack.Pop(count <= stack.Depth ? count : 0);
                break;
            case Word.ResetAssertions:
                lexer.Expect(Token.Close);
                stack.ResetAssertions();
                break;
            case Word.Reset:
                lexer.Expect(Token.Close);
                stack.Reset();
                terms.NumeralSort = Sort.Int;
                break;
            case Word.SetLogic:
                ReadOnlySpan<byte> logic = words[lexer.NextSymbol()];
                terms.NumeralSort = logic.EndsWith("RDL"u8) || logic.EndsWith("LRA"u8) || logic.EndsWith("NRA"u8) ? Sort.Real : Sort.Int;
                Skip(command);
                break;
            case Word.SetOption:
                lexer.Expect(Token.Keyword);
                if (lexer.Word is Word.GlobalDeclarations or Word.GlobalDecls && stack.IsEmpty && lexer.NextSymbol() is Word.True or Word.False)
                {
                    stack.KeepsDeclarations = lexer.Word == Word.True;
                }

                Skip(command);
                break;
            default:
                hasExited = command == Word.Exit;
                Skip(command);
                break;
        }
    }

    /// <summary>Passes over the rest of a command, and takes the names that it may declare.</summary>
    private void Skip(Word command)
    {
        bool declaresMany = command is Word.DeclareDatatype or Word.DeclareDatatypes or Word.DefineFunsRec;
        while (lexer.Depth > 0)
        {
            bool isName = declaresMany || lexer.Is(Word.Named);
            if (lexer.Next() == Token.Symbol && isName)
            {
                introduced.Add(lexer.Word);
            }
        }

        bool declaresSort = command is Word.DeclareSort or Word.DeclareSortParameter or Word.DefineSort;
        foreach (Word name in introduced)
        {
            signature.DeclareUnreadable(declaresSort ? signature.Sorts : signature.Functions, name);
            if (declaresMany)
            {
                signature.DeclareUnreadable(signature.Sorts, name);
            }
        }
    }

    private Word Introduce()
    {
        introduced.Add(lexer.NextSymbol());
        return lexer.Word;
    }

    private int Formula(int term) => terms.SortOf(term) == Sort.Bool ? term : throw new Refusal("expected a formula");

    private void Assume(bool isListed)
    {
        if (isListed)
        {
            lexer.Expect(Token.Open);
        }

        while (lexer.NextItem())
        {
            assumptions.Add(Formula(reader.Read()));
        }

        if (isListed)
        {
            lexer.Expect(Token.Close);
        }
    }

    private void Name(Word name, int term)
    {
        introduced.Add(name);
        Refusal.Unless(!terms.HasParameters(term), "a named term depends on a parameter");
        Declare(new Function(name, [], terms.SortOf(term), term));
    }

    private void Declare(Function function) => signature.Declare(signature.Functions, function.Name, new Meaning(MeaningKind.Function, terms.Add(function)));

    private void DefineSort(Word name)
    {
        List<Word> parameters = [];
        for (lexer.Expect(Token.Open); lexer.NextItem(); parameters.Add(lexer.Word))
        {
            lexer.Require(Token.Symbol);
        }

        lexer.Next();
        signature.Declare(signature.Sorts, name, new Meaning(MeaningKind.Sort, signature.ReadSort(lexer, parameters), parameters.Count));
        lexer.Expect(Token.Close);
    }

    private long ReadLevels()
    {
        long count = 1;
        if (lexer.NextItem())
        {
            lexer.Require(Token.Numeral);
            Refusal.Unless(Lexer.ValueOf(lexer.Text).TryGetInt64(out count) && count + stack.Depth <= 1L << 60, "too many levels");
            lexer.Expect(Token.Close);
        }

        return count;
    }
}
