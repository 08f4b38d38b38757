using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

/// <summary>A term as it was written, or else the extension in it that proofs cannot express, with its position.</summary>
internal readonly record struct Written(ProofTerm Term, string? Extension = null);

/// <summary>Reads terms a second time, keeping their spelling, for proofs to start from. The elaborator has found them well formed.</summary>
internal sealed class WrittenTerms(CommandReader reader, Signature signature, Elaborator elaborator)
{
    // Words of the proof format that its checkers do not take as names.
    private static readonly string[] Keywords = ["choose", "mulpos", "refine-fun", "bvconst", "bvliteral", "ubv2int2bv", "int2ubv2int", "int2sbv2int"];

    private readonly Tree tree = reader.Tree;
    private readonly Dictionary<Binding, (int Symbol, Written Call)> definitions = [];
    private readonly Stack<(int Symbol, Written? Hidden)> scopes = new();
    private readonly Dictionary<(int, Sort), ProofTerm> numerals = [];
    private Vec<Written?> locals = new();
    private Vec<ProofTerm> operands = new();

    // By symbol, its term in the command that last mentioned it. Between commands a number may pass to another name.
    private Vec<(long Command, ProofTerm Term)> constants = new();
    private long command;

    public TermTable Table { get; } = new();

    public ProofTerm SymbolOf(int symbol) => Table.Symbol(NameOf(symbol), signature[symbol].Sort);

    public Written Read(int node)
    {
        command++;
        locals.Resize(reader.Symbols.Count);
        constants.Resize(reader.Symbols.Count);
        return Visit(node);
    }

    /// <summary>Call once the signature has the function.</summary>
    public void Define(int symbol, (int Symbol, Sort Sort)[] parameters, int body)
    {
        locals.Resize(reader.Symbols.Count);
        ProofTerm[] placeholders = [.. parameters.Select((parameter, position) => Table.Parameter(position, parameter.Sort))];
        Bind([.. parameters.Zip(placeholders, (parameter, term) => (parameter.Symbol, parameter.Sort > Sort.Real ? Beyond(body) : new Written(term)))]);
        Written value = Read(body);
        Unbind(parameters.Length);
        Name(symbol, placeholders, value);
    }

    public Written Beyond(int node) => new(default, $"{reader.Excerpt(tree[node].Offset)} at {reader.Locate(tree[node].Offset)}");

    private string NameOf(int symbol) => reader.Symbols.Quote(symbol) is var name && Keywords.Contains(name) ? $"|{name}|" : name;

    private void Name(int symbol, ProofTerm[] parameters, Written body) =>
        definitions[signature[symbol]] = (symbol, body.Extension is null ? new Written(Table.Define(NameOf(symbol), parameters, signature[symbol].Sort, body.Term)) : body);

    private Written Visit(int node)
    {
        if (tree[node].Kind != NodeKind.List)
        {
            return tree[node].IsSymbol ? Constant(node) : Number(node);
        }

        return DeepStack.IsFull ? DeepStack.Continue(Visit, node) : tree[node + 1] switch
        {
            { Kind: NodeKind.Reserved, Value: (int)Word.Let } => Let(node),
            { Kind: NodeKind.Reserved, Value: (int)Word.Annotate } => Annotation(node),
            { Kind: NodeKind.Symbol } => Application(node),
            _ => Beyond(node),
        };
    }

    private Written Number(int node)
    {
        if (!tree[node].IsNumber || tree.NumberAt(node).Sign < 0)
        {
            return Beyond(node);
        }

        Sort sort = tree[node].Kind == NodeKind.Decimal ? Sort.Real : elaborator.NumeralSort;
        if (tree[node].Kind != NodeKind.SmallNumeral)
        {
            return reader.TextOf(node) is not ['-', ..] and var digits ? new Written(Table.Number(digits, tree.NumberAt(node), sort)) : Beyond(node);
        }

        return new Written(numerals.TryGetValue((tree[node].Value, sort), out ProofTerm known) ? known
            : numerals[(tree[node].Value, sort)] = Table.Number(tree.NumberAt(node).ToString(), tree.NumberAt(node), sort));
    }

    private Written Constant(int node)
    {
        int symbol = tree[node].Value;
        if (locals[symbol] is { } bound)
        {
            return bound;
        }

        if (symbol is (int)Word.True or (int)Word.False)
        {
            return new Written(symbol == (int)Word.True ? ProofTerm.True : ProofTerm.False);
        }

        if (signature[symbol] is not { Kind: BindingKind.Variable or BindingKind.Formula, Sort: <= Sort.Real })
        {
            return DefinitionOf(node);
        }

        constants[symbol] = constants[symbol].Command == command ? constants[symbol] : (command, SymbolOf(symbol));
        return new Written(constants[symbol].Term);
    }

    private Written DefinitionOf(int name) =>
        signature[tree[name].Value] is { Sort: <= Sort.Real } binding && (binding.Kind != BindingKind.Function || signature.FunctionOf(binding).Body is not null)
        && definitions.TryGetValue(binding, out (int Symbol, Written Call) known) && known.Symbol == tree[name].Value
            ? known.Call
            : Beyond(name);

    private Written Application(int node)
    {
        (var word, int first) = ((Word)tree[node + 1].Value, operands.Count);
        bool isOperator = word is >= Word.Not and <= Word.Abs && signature[(int)word].Kind == BindingKind.None;
        Written result = isOperator ? default : DefinitionOf(node + 1);

        // Later operands are read even so, for the terms that they name.
        for (int operand = node + 2; operand < tree.After(node); operand = tree.After(operand))
        {
            Written read = Visit(operand);
            result = result.Extension is null && read.Extension is not null ? read : result;
            operands.Add(read.Term);
        }

        ReadOnlySpan<ProofTerm> arguments = operands.Span[first..];
        operands.SetCount(first);
        return result.Extension is not null ? result
            : !isOperator ? new Written(Table.With(result.Term, arguments))
            : arguments.Length < (word is Word.Not or Word.Minus or Word.Abs or Word.And or Word.Or ? 1 : 2) || IsBooleanArithmetic(word, arguments) ? Beyond(node)
            : new Written(Table.Apply((Op)word, arguments));
    }

    /// <summary>Z3 counts a Boolean as 0 or 1.</summary>
    private bool IsBooleanArithmetic(Word word, ReadOnlySpan<ProofTerm> arguments)
    {
        int booleans = 0;
        foreach (ProofTerm argument in word == Word.Ite ? arguments[1..] : arguments)
        {
            booleans += Table.SortOf(argument) == Sort.Bool ? 1 : 0;
        }

        return booleans > 0 && (word > Word.Ite || booleans < arguments.Length - (word == Word.Ite ? 1 : 0));
    }

    private Written Let(int node)
    {
        List<(int Symbol, Written Value)> bindings = new Items(tree, node + 2).ToList().ConvertAll(pair => (tree[pair + 1].Value, Visit(pair + 2)));
        Bind(bindings);
        Written body = Visit(tree.After(node + 2));
        Unbind(bindings.Count);
        return body;
    }

    private Written Annotation(int node)
    {
        Written inner = Visit(node + 2);
        var attributes = new List<string>();
        for (int item = tree.After(node + 2); item < tree.After(node); item = tree.After(item))
        {
            bool isName = attributes is [.., ":named"];
            attributes.Add(isName ? NameOf(tree[item].Value) : reader.CompactTextOf(item));
            if (isName)
            {
                Name(tree[item].Value, [], inner);
            }
        }

        return inner.Extension is null && attributes.Count > 0 ? new Written(Table.Annotate(inner.Term, string.Join(' ', attributes))) : inner;
    }

    private void Bind(List<(int Symbol, Written Value)> bindings)
    {
        foreach ((int symbol, Written value) in bindings)
        {
            scopes.Push((symbol, locals[symbol]));
            locals[symbol] = value;
        }
    }

    private void Unbind(int count)
    {
        for (; count > 0; count--)
        {
            (int symbol, Written? hidden) = scopes.Pop();
            locals[symbol] = hidden;
        }
    }
}
