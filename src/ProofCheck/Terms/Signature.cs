using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Terms;

internal enum MeaningKind : byte
{
    None,

    /// <summary>Declared by a command that the checker did not follow. The name can be neither used nor declared anew.</summary>
    Unreadable,
    Function,

    /// <summary>The index is a <see cref="Terms.Sort"/>, or the complement of the position of a parameter.</summary>
    Sort,
}

/// <param name="Era">How many times the assertions had been reset when the name was declared.</param>
internal readonly record struct Meaning(MeaningKind Kind, int Index = 0, int Arity = 0, int Era = 0);

/// <summary>The names that the script has declared.</summary>
internal sealed class Signature(WordTable words)
{
    public Bindings<Meaning> Functions { get; } = new();

    public Bindings<Meaning> Sorts { get; } = new();

    /// <summary>As in the solver, names outlast reset-assertions, and those of an earlier era may be declared again.</summary>
    public int Era { get; set; }

    public bool IsFree(Bindings<Meaning> space, Word name) =>
        (space == Sorts ? name is not (Word.Bool or Word.Int or Word.Real) : name > Word.Times) && (space[name].Kind == MeaningKind.None || space[name].Era < Era);

    public void Declare(Bindings<Meaning> space, Word name, Meaning meaning) =>
        space.Bind(name, IsFree(space, name) ? meaning with { Era = Era } : throw new Refusal($"{words.Show(name)} is already declared"));

    public void DeclareUnreadable(Bindings<Meaning> space, Word name)
    {
        if (IsFree(space, name))
        {
            Declare(space, name, new Meaning(MeaningKind.Unreadable));
        }
    }

    public Sort ReadSort(Lexer lexer) => (Sort)ReadSort(lexer, []);

    /// <summary>Reads a sort that may be one of the parameters, and gives the index of its meaning.</summary>
    public int ReadSort(Lexer lexer, List<Word> parameters, int depth = 0)
    {
        Refusal.Unless(depth < 100, "a sort is nested over 100 deep");
        bool isApplied = lexer.Token == Token.Open;
        if (isApplied)
        {
            lexer.Next();
        }

        lexer.Require(Token.Symbol);
        Word name = lexer.Word;
        List<int> arguments = [];
        while (isApplied && lexer.NextItem())
        {
            arguments.Add(ReadSort(lexer, parameters, depth + 1));
        }

        return (name, isApplied) switch
        {
            (_, false) when parameters.Contains(name) => ~parameters.IndexOf(name),
            (Word.Bool or Word.Int or Word.Real, false) => name - Word.Bool,
            _ when Sorts[name] is { Kind: MeaningKind.Sort } alias && alias.Arity == arguments.Count => alias.Index < 0 ? arguments[~alias.Index] : alias.Index,
            _ => throw new Refusal($"the sort {words.Show(name)} is not Bool, Int or Real"),
        };
    }
}
