using System.Runtime.InteropServices;
using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Terms;

/// <summary>Reads terms of any depth, expanding let.</summary>
/// <param name="onNamed">Told each :named term of a script. A proof has none, since its annotations only repeat the script's.</param>
internal sealed class TermReader(Lexer lexer, WordTable words, TermTable terms, Signature signature, Action<Word, int>? onNamed = null)
{
    private readonly Stack<Frame> frames = [];

    // The arguments and bound terms of the open frames, and the names that open lets have yet to bind.
    private readonly List<int> operands = [];
    private readonly List<Word> names = [];

    private enum Form { Operator, Call, Bindings, Body, Annotation }

    /// <summary>Terms, and the complements of the indices of functions. These hide the script's names.</summary>
    public Bindings<int> Locals { get; } = new();

    /// <summary>Forgets the term that was being read.</summary>
    public void Abandon()
    {
        frames.Clear();
        operands.Clear();
        names.Clear();
        Locals.Rollback(0);
    }

    public int Next()
    {
        lexer.Next();
        return Read();
    }

    public int Read()
    {
        while (true)
        {
            int term = lexer.Token == Token.Open ? Open() : Atom();
            while (frames.Count > 0 && (term != 0 || frames.Peek().Form <= Form.Call) && (term = Continue(term)) != 0)
            {
            }

            if (frames.Count == 0)
            {
                return term;
            }
        }
    }

    /// <summary>Reads terms up to the end of the list.</summary>
    public void ReadRest(List<int> list)
    {
        while (lexer.NextItem())
        {
            list.Add(Read());
        }
    }

    /// <summary>Reads what follows the name in a declaration.</summary>
    public Function ReadDeclaration(Word name, bool hasParameterList)
    {
        List<Sort> domain = [];
        if (hasParameterList)
        {
            lexer.Expect(Token.Open);
            while (lexer.NextItem())
            {
                domain.Add(signature.ReadSort(lexer));
            }
        }

        lexer.Next();
        return new Function(name, [.. domain], signature.ReadSort(lexer));
    }

    /// <summary>Reads what follows the name in a definition. A proof may leave the sort out.</summary>
    public Function ReadDefinition(Word name, bool hasParameterList)
    {
        int mark = Locals.Mark;
        List<Sort> domain = [];
        if (hasParameterList)
        {
            HashSet<Word> seen = [];
            for (lexer.Expect(Token.Open); lexer.NextItem(); lexer.Expect(Token.Close))
            {
                lexer.Require(Token.Open);
                Word parameter = lexer.NextSymbol();
                Refusal.Unless(seen.Add(parameter), "a name is bound twice");
                lexer.Next();
                domain.Add(signature.ReadSort(lexer));
                Locals.Bind(parameter, terms.Parameter(domain.Count - 1, domain[^1]));
            }
        }

        lexer.Next();
        Sort? result = onNamed is not null || lexer.Is(Word.Bool) || lexer.Is(Word.Int) || lexer.Is(Word.Real) ? signature.ReadSort(lexer) : null;
        int body = result is null ? Read() : Next();
        Refusal.Unless(result is null || Function.Fits(terms.SortOf(body), result.Value), "the body has the wrong sort");
        Locals.Rollback(mark);
        return new Function(name, [.. domain], result ?? terms.SortOf(body), body);
    }

    /// <summary>Reads attributes from the current token to the end of the list.</summary>
    private int ReadAttributes(int term)
    {
        lexer.Require(Token.Keyword);
        List<byte> text = [];
        bool isName = false;
        for (long depth = lexer.Depth; lexer.Depth >= depth; lexer.Next())
        {
            if (isName)
            {
                lexer.Require(Token.Symbol);
                onNamed?.Invoke(lexer.Word, term);
            }

            isName = lexer.Depth == depth && lexer.Is(Word.Named);
            text.AddRange(lexer.Token == Token.Symbol ? words[lexer.Word] : lexer.Text);
            text.Add((byte)' ');
        }

        return terms.Annotate(term, words.Intern(CollectionsMarshal.AsSpan(text)));
    }

    private int Atom()
    {
        if (lexer.Token != Token.Symbol)
        {
            return Number(lexer.Token, lexer.Text);
        }

        Word name = lexer.Word;
        return Locals[name] is > 0 and int local ? local
            : FunctionNamed(name) is >= 0 and int function ? terms.Call(function, [])
            : name is Word.True or Word.False ? terms.Apply(name)
            : lexer.Text is [(byte)'-', .. var digits] && Lexer.KindOfNumber(digits) is not Token.Other and var kind ? terms.Apply(Word.Minus, Number(kind, digits))
            : throw Unknown(name);
    }

    private int Number(Token kind, ReadOnlySpan<byte> digits) =>
        kind is Token.Numeral or Token.Decimal ? terms.Number(Lexer.ValueOf(digits), kind == Token.Numeral ? Sort.Int : Sort.Real) : throw new Refusal("expected a term");

    private Refusal Unknown(Word name) => new($"{words.Show(name)} is unknown, or not part of arithmetic");

    /// <summary>The index of the function that the script or the proof has given the name, or -1.</summary>
    private int FunctionNamed(Word name) => (Locals[name], signature.Functions[name]) switch
    {
        ( < 0 and int local, _) => ~local,
        ( > 0, _) => throw new Refusal($"{words.Show(name)} takes no arguments"),
        (_, { Kind: MeaningKind.Function } global) => global.Index,
        (_, { Kind: MeaningKind.Unreadable }) => throw new Refusal($"the declaration of {words.Show(name)} could not be read"),
        _ => -1,
    };

    /// <summary>Gives a term if that is already complete. Otherwise opens a frame and gives 0.</summary>
    private int Open()
    {
        Word head = lexer.NextSymbol();
        if (lexer.Is(Word.Let))
        {
            lexer.Expect(Token.Open);
            lexer.Expect(Token.Open);
            frames.Push(new Frame(Form.Bindings, names.Count, operands.Count));
            names.Add(lexer.NextSymbol());
            lexer.Next();
        }
        else if (lexer.Is(Word.Annotate))
        {
            frames.Push(new Frame(Form.Annotation));
            lexer.Next();
        }
        else if (lexer.Is(Word.As))
        {
            lexer.NextSymbol();
            int term = Atom();
            lexer.Next();
            Refusal.Unless(signature.ReadSort(lexer) == terms.SortOf(term), "the symbol has another sort");
            lexer.Expect(Token.Close);
            return term;
        }
        else
        {
            frames.Push(FunctionNamed(head) is >= 0 and int function ? new Frame(Form.Call, function, operands.Count)
                : head is >= Word.Not and <= Word.IsInt ? new Frame(Form.Operator, (int)head, operands.Count)
                : throw Unknown(head));
        }

        return 0;
    }

    /// <summary>
    /// Hands a term, if any, to the innermost frame. Gives that frame's own term if it is then complete, and otherwise
    /// 0, with the lexer on the first token of the next term.
    /// </summary>
    private int Continue(int term)
    {
        Frame frame = frames.Peek();
        if (term != 0 && frame.Form <= Form.Bindings)
        {
            operands.Add(term);
        }

        switch (frame.Form)
        {
            case Form.Operator or Form.Call:
                if (lexer.NextItem())
                {
                    return 0;
                }

                ReadOnlySpan<int> arguments = CollectionsMarshal.AsSpan(operands)[frame.Start..];
                term = frame.Form == Form.Call ? terms.Call(frame.Detail, arguments) : terms.Apply((Word)frame.Detail, arguments);
                CollectionsMarshal.SetCount(operands, frame.Start);
                break;
            case Form.Bindings:
                lexer.Expect(Token.Close);
                if (lexer.NextItem())
                {
                    lexer.Require(Token.Open);
                    names.Add(lexer.NextSymbol());
                }
                else
                {
                    BindTogether(frames.Pop());
                }

                lexer.Next();
                return 0;
            case Form.Body:
                lexer.Expect(Token.Close);
                Locals.Rollback(frame.Detail);
                break;
            default:
                lexer.Next();
                term = ReadAttributes(term);
                break;
        }

        frames.Pop();
        return term;
    }

    private void BindTogether(Frame let)
    {
        frames.Push(new Frame(Form.Body, Locals.Mark));
        Span<int> bound = MemoryMarshal.Cast<Word, int>(CollectionsMarshal.AsSpan(names)[let.Detail..]), values = CollectionsMarshal.AsSpan(operands)[let.Start..];
        bound.Sort(values);
        for (int i = 0; i < bound.Length; i++)
        {
            Refusal.Unless(i == 0 || bound[i] != bound[i - 1], "a name is bound twice");
            Locals.Bind((Word)bound[i], values[i]);
        }

        CollectionsMarshal.SetCount(names, let.Detail);
        CollectionsMarshal.SetCount(operands, let.Start);
    }

    /// <param name="Detail">The operator or function; for bindings, where their names start; for a body, the mark of the locals.</param>
    /// <param name="Start">Where its operands start.</param>
    private readonly record struct Frame(Form Form, int Detail = 0, int Start = 0);
}
