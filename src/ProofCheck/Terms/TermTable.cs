using System.Runtime.InteropServices;
using DlSmt.ProofCheck.Text;
using DlSmt.Theory.Numbers;

namespace DlSmt.ProofCheck.Terms;

/// <summary>
/// Well-sorted terms, numbered from 1 with arguments first. Two terms have one number when they are written alike, once
/// let is expanded and numbers are taken by value and sort. Nothing is simplified.
/// </summary>
internal sealed class TermTable(WordTable words, Allowance allowance)
{
    // Heads that are no operators. Their details are an index into values, an index into functions, and a position.
    // The detail of an annotation is the word that spells its attributes.
    private const Word NumberHead = (Word)(-1), CallHead = (Word)(-2), ParameterHead = (Word)(-3);

    private readonly List<int> cells = [];
    private readonly List<Function> functions = [];
    private readonly List<Rational> values = [default];
    private readonly Dictionary<Rational, int> valueIndices = [];
    private Node[] nodes = new Node[1024];
    private (int Hash, int Term)[] slots = new (int, int)[2048];
    private int count = 1;

    /// <summary>The sort of a numeral, which the logic decides.</summary>
    public Sort NumeralSort { get; set; } = Sort.Int;

    public Word HeadOf(int term) => nodes[term].Head;

    public Sort SortOf(int term) => nodes[term].Sort;

    /// <summary>The span stays valid while more terms are made.</summary>
    public ReadOnlySpan<int> ArgumentsOf(int term) => CollectionsMarshal.AsSpan(cells).Slice(nodes[term].Start, nodes[term].Count);

    public Function? FunctionOf(int term) => nodes[term].Head == CallHead ? functions[nodes[term].Detail] : null;

    public bool HasParameters(int term) => nodes[term].HasParameters;

    public bool HaveOneHead(int a, int b) => (nodes[a].Head, nodes[a].Detail, nodes[a].Count) == (nodes[b].Head, nodes[b].Detail, nodes[b].Count);

    /// <summary>Whether the term is a number, or is made of numbers by negation, to_real and quotients of whole ones.</summary>
    public bool IsConstant(int term, out Rational value)
    {
        value = values[nodes[term].Value];
        return nodes[term].Value != 0;
    }

    /// <summary>A number as the format writes it, which must be whole or not negative.</summary>
    public int Number(Rational value, Sort sort) =>
        value.Sign < 0 ? Apply(Word.Minus, Number(-value, sort)) : Intern(NumberHead, IndexOf(value), sort == Sort.Int ? NumeralSort : sort, []);

    public int Parameter(int position, Sort sort) => Intern(ParameterHead, position, sort, []);

    public int Annotate(int term, Word attributes) => Intern(Word.Annotate, (int)attributes, SortOf(term), [term]);

    public int Equal(int a, int b) => Apply(Word.Equal, a, b);

    public int Apply(Word head, params ReadOnlySpan<int> arguments) =>
        Intern(head, 0, ResultOf(head, arguments) ?? throw new Refusal($"{words.Show(head)} does not take these arguments"), arguments);

    /// <summary>Gives the index by which a new function is called.</summary>
    public int Add(Function function)
    {
        functions.Add(function);
        return functions.Count - 1;
    }

    public int Call(int function, ReadOnlySpan<int> arguments)
    {
        (Word name, Sort[] domain, Sort result, _) = functions[function];
        bool fits = arguments.Length == domain.Length;
        for (int i = 0; fits && i < domain.Length; i++)
        {
            fits = Function.Fits(SortOf(arguments[i]), domain[i]);
        }

        return fits ? Intern(CallHead, function, result, arguments) : throw new Refusal($"{words.Show(name)} does not take these arguments");
    }

    /// <summary>The body of a function, with arguments for its parameters.</summary>
    public int Substitute(int body, ReadOnlySpan<int> arguments)
    {
        Dictionary<int, int> images = [];
        List<int> open = HasParameters(body) ? [body] : [];
        for (int next = 0; next < open.Count; next++)
        {
            foreach (int argument in ArgumentsOf(open[next]))
            {
                if (HasParameters(argument) && images.TryAdd(argument, 0))
                {
                    open.Add(argument);
                }
            }
        }

        open.Sort();
        foreach (int term in open)
        {
            Node node = nodes[term];
            int[] parts = Array.ConvertAll(ArgumentsOf(term).ToArray(), part => images.GetValueOrDefault(part, part));
            images[term] = node.Head switch
            {
                ParameterHead => arguments[node.Detail],
                CallHead => Call(node.Detail, parts),
                Word.Annotate => Annotate(parts[0], (Word)node.Detail),
                _ => Apply(node.Head, parts),
            };
        }

        return images.GetValueOrDefault(body, body);
    }

    /// <summary>The top of a term, for messages.</summary>
    public string Show(int term, int depth = 3)
    {
        Node node = nodes[term];
        string head = node.Head == NumberHead ? values[node.Value].ToString() : words.Show(FunctionOf(term)?.Name ?? node.Head);
        return node.Count == 0 ? head[..Math.Min(head.Length, 60)]
            : depth == 0 ? "..."
            : $"({head} {string.Join(' ', ArgumentsOf(term).ToArray().Take(3).Select(part => Show(part, depth - 1)))}{(node.Count > 3 ? " ..." : "")})";
    }

    private Sort? ResultOf(Word head, ReadOnlySpan<int> arguments)
    {
        int n = arguments.Length, bools = 0, ints = 0;
        foreach (int argument in arguments)
        {
            bools += SortOf(argument) == Sort.Bool ? 1 : 0;
            ints += SortOf(argument) == Sort.Int ? 1 : 0;
        }

        Sort numeric = ints + bools == n ? Sort.Int : Sort.Real;
        return head switch
        {
            Word.True or Word.False when n == 0 => Sort.Bool,
            Word.Not when n == 1 && bools == n => Sort.Bool,
            Word.And or Word.Or when bools == n => Sort.Bool,
            Word.Xor or Word.Implies when n >= 1 && bools == n => Sort.Bool,
            Word.Equal or Word.Distinct when n >= (head == Word.Equal ? 2 : 1) && (bools == 0 || bools == n) => Sort.Bool,
            Word.Ite when n == 3 && SortOf(arguments[0]) == Sort.Bool && bools != 2 => bools == 3 ? Sort.Bool : numeric,
            _ when bools > 0 => null,
            Word.AtMost or Word.Less or Word.AtLeast or Word.Greater when n >= 2 => Sort.Bool,
            Word.Plus or Word.Minus or Word.Times when n >= 1 => numeric,
            Word.Divide when n >= 2 => Sort.Real,
            Word.Div when n >= 2 && ints == n => Sort.Int,
            Word.Mod when n == 2 && ints == n => Sort.Int,
            Word.Abs when n == 1 => numeric,
            Word.ToReal when n == 1 => Sort.Real,
            Word.ToInt when n == 1 => Sort.Int,
            Word.IsInt when n == 1 => Sort.Bool,
            _ => null,
        };
    }

    private int ValueOf(Word head, int detail, ReadOnlySpan<int> arguments) => (head, arguments.Length) switch
    {
        (NumberHead, _) => detail,
        (Word.ToReal, 1) => nodes[arguments[0]].Value,
        (Word.Minus, 1) when IsConstant(arguments[0], out Rational a) => IndexOf(-a),
        (Word.Divide, 2) when IsConstant(arguments[0], out Rational a) && IsConstant(arguments[1], out Rational b) && a.IsInteger && b.IsInteger && !b.IsZero => IndexOf(allowance.Pay(a) / allowance.Pay(b)),
        _ => 0,
    };

    private int IndexOf(Rational value)
    {
        if (!valueIndices.TryGetValue(allowance.Pay(value), out int index))
        {
            valueIndices[value] = index = values.Count;
            values.Add(value);
        }

        return index;
    }

    private int Intern(Word head, int detail, Sort sort, ReadOnlySpan<int> arguments)
    {
        allowance.Spend((arguments.Length + 1) * Allowance.PerCell);
        int hash = HashCode.Combine((int)head, detail);
        foreach (int argument in arguments)
        {
            hash = HashCode.Combine(hash, argument);
        }

        int at = hash & (slots.Length - 1);
        for (int term; (term = slots[at].Term) != 0; at = (at + 1) & (slots.Length - 1))
        {
            if (slots[at].Hash == hash && (nodes[term].Head, nodes[term].Detail, nodes[term].Sort) == (head, detail, sort) && ArgumentsOf(term).SequenceEqual(arguments))
            {
                return term;
            }
        }

        bool hasParameters = head == ParameterHead;
        foreach (int argument in arguments)
        {
            hasParameters |= HasParameters(argument);
        }

        nodes[count] = new Node(head, detail, cells.Count, arguments.Length, ValueOf(head, detail, arguments), sort, hasParameters);
        cells.AddRange(arguments);
        slots[at] = (hash, count++);
        if (count == nodes.Length)
        {
            Grow();
        }

        return count - 1;
    }

    private void Grow()
    {
        (int Hash, int Term)[] old = slots;
        Array.Resize(ref nodes, 2 * count);
        slots = new (int, int)[4 * count];
        foreach ((int hash, int term) in old)
        {
            if (term != 0)
            {
                int at = hash & (slots.Length - 1);
                while (slots[at].Term != 0)
                {
                    at = (at + 1) & (slots.Length - 1);
                }

                slots[at] = (hash, term);
            }
        }
    }

    /// <param name="Value">The index of its value, or 0 if it is no constant.</param>
    private readonly record struct Node(Word Head, int Detail, int Start, int Count, int Value, Sort Sort, bool HasParameters);
}
