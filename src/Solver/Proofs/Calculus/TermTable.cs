using System.Runtime.InteropServices;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Calculus;

/// <summary>
/// Terms as they are written, but for let. Nothing is simplified, because a checker tells terms apart by their spelling;
/// equal spellings share a handle.
/// </summary>
internal sealed class TermTable
{
    private static readonly string[] Spellings = "true false not and or xor => = distinct ite <= < >= > + - * / abs to_real".Split(' ');

    private readonly Dictionary<string, int> textNumbers = [];
    private readonly Dictionary<(Rational, Sort), ProofTerm> constants = [];
    private readonly List<(string Text, Rational Value, ProofTerm[] Parameters, ProofTerm Body)> labels = [];
    private Vec<Entry> entries = new();
    private Vec<ProofTerm> operands = new();

    // A term's number plus one.
    private int[] slots = new int[1 << 8];

    public TermTable()
    {
        Intern(Op.True, Sort.Bool, 0, []);
        Intern(Op.False, Sort.Bool, 0, []);
    }

    public int Count => entries.Count;

    /// <summary>The most operands of any distinct.</summary>
    public int WidestDistinct { get; private set; }

    /// <summary>The span stays true while terms are added.</summary>
    public ReadOnlySpan<ProofTerm> this[ProofTerm term] => operands.Span.Slice(entries[term.Id].Start, entries[term.Id].Size);

    public Op OpOf(ProofTerm term) => entries[term.Id].Op;

    public Sort SortOf(ProofTerm term) => entries[term.Id].Sort;

    /// <summary>The operator, the name, the digits or the attributes.</summary>
    public string TextOf(ProofTerm term) => OpOf(term) < Op.Symbol ? Spellings[(int)OpOf(term)] : labels[entries[term.Id].Label].Text;

    public ProofTerm Apply(Op op, params ReadOnlySpan<ProofTerm> arguments)
    {
        Sort sort = op is < Op.Plus and not Op.Ite ? Sort.Bool : op is Op.Divide or Op.ToReal ? Sort.Real : Sort.Bool;
        for (int index = 0; op is Op.Ite or >= Op.Plus && index < arguments.Length; index++)
        {
            sort = SortOf(arguments[index]) > sort ? SortOf(arguments[index]) : sort;
        }

        WidestDistinct = op == Op.Distinct ? Math.Max(WidestDistinct, arguments.Length) : WidestDistinct;
        return Intern(op, sort, 0, arguments);
    }

    public ProofTerm Symbol(string name, Sort sort) => Intern(Op.Symbol, sort, LabelOf(name), []);

    public ProofTerm Number(string digits, Rational value, Sort sort) => Intern(Op.Number, sort, LabelOf(digits, value), []);

    public ProofTerm Annotate(ProofTerm term, string attributes) => Intern(Op.Annotated, SortOf(term), LabelOf(attributes), [term]);

    public ProofTerm Parameter(int position, Sort sort) => Intern(Op.Parameter, sort, position, []);

    /// <summary>Gives the call on the parameters themselves, for <see cref="With"/> to make the others from.</summary>
    public ProofTerm Define(string name, ProofTerm[] parameters, Sort sort, ProofTerm body)
    {
        labels.Add((name, default, parameters, body));
        return Intern(Op.Call, sort, labels.Count - 1, parameters);
    }

    /// <summary>The same function on other arguments.</summary>
    public ProofTerm With(ProofTerm term, ReadOnlySpan<ProofTerm> arguments) =>
        OpOf(term) is Op.Call or Op.Annotated ? Intern(OpOf(term), SortOf(term), entries[term.Id].Label, arguments) : Apply(OpOf(term), arguments);

    /// <summary>The body of a call's function, with the arguments put in.</summary>
    public ProofTerm BodyOf(ProofTerm call)
    {
        (_, _, ProofTerm[] parameters, ProofTerm body) = labels[entries[call.Id].Label];
        Dictionary<ProofTerm, ProofTerm> images = parameters.Zip(this[call].ToArray()).ToDictionary();
        return parameters.Length == 0 ? body : Substitute(body);

        ProofTerm Substitute(ProofTerm term) =>
            images.TryGetValue(term, out ProofTerm image) ? image
            : this[term].IsEmpty ? term
            : DeepStack.IsFull ? DeepStack.Continue(Substitute, term)
            : images[term] = With(term, Array.ConvertAll(this[term].ToArray(), Substitute));
    }

    /// <summary>The format's own spelling of a number: 2, (- 2), 2.0 or (/ (- 1.0) 3.0).</summary>
    public ProofTerm Constant(Rational value, Sort sort)
    {
        if (!constants.TryGetValue((value, sort), out ProofTerm term))
        {
            constants[(value, sort)] = term =
                !value.IsInteger ? Apply(Op.Divide, Constant(value.Numerator, Sort.Real), Constant(value.Denominator, Sort.Real))
                : value.Sign < 0 ? Apply(Op.Minus, Constant(-value, sort))
                : Number(sort == Sort.Real ? $"{value}.0" : value.ToString(), value, sort);
        }

        return term;
    }

    /// <summary>The value of a term that the format reads as a constant: a number, its negation, or a fraction of whole ones.</summary>
    public Rational? ValueOf(ProofTerm term) =>
        OpOf(term) != Op.Divide ? SignedValueOf(term)
        : this[term] is [var top, var bottom] && SignedValueOf(top) is { IsInteger: true } numerator && SignedValueOf(bottom) is { IsInteger: true, Sign: > 0 } denominator ? numerator / denominator
        : null;

    private Rational? SignedValueOf(ProofTerm term) =>
        OpOf(term) == Op.Number ? labels[entries[term.Id].Label].Value
        : OpOf(term) == Op.Minus && this[term] is [var number] && OpOf(number) == Op.Number ? -labels[entries[number.Id].Label].Value
        : null;

    private int LabelOf(string text, Rational value = default)
    {
        ref int label = ref CollectionsMarshal.GetValueRefOrAddDefault(textNumbers, text, out bool exists);
        if (!exists)
        {
            label = labels.Count;
            labels.Add((text, value, [], default));
        }

        return label;
    }

    private ProofTerm Intern(Op op, Sort sort, int label, ReadOnlySpan<ProofTerm> arguments)
    {
        const uint Scatter = 0x9E3779B1;
        uint hash = (((uint)label << 8) + ((uint)sort << 5) + (uint)op) * Scatter;
        foreach (ProofTerm argument in arguments)
        {
            hash = (hash ^ (hash >> 15) ^ (uint)argument.Id) * Scatter;
        }

        hash ^= hash >> 15;
        int index = (int)hash & (slots.Length - 1);
        for (; slots[index] != 0; index = (index + 1) & (slots.Length - 1))
        {
            var known = new ProofTerm(slots[index] - 1);
            ref Entry entry = ref entries[known.Id];
            if (entry.Hash == hash && (entry.Op, entry.Sort, entry.Label) == (op, sort, label) && this[known].SequenceEqual(arguments))
            {
                return known;
            }
        }

        operands.AddRange(arguments);
        entries.Add(new Entry(op, sort, label, operands.Count - arguments.Length, arguments.Length, hash));
        slots[index] = Count;
        if (2 * Count > slots.Length)
        {
            Grow();
        }

        return new ProofTerm(Count - 1);
    }

    private void Grow()
    {
        slots = new int[4 * slots.Length];
        for (int id = 0; id < Count; id++)
        {
            int index = (int)entries[id].Hash & (slots.Length - 1);
            while (slots[index] != 0)
            {
                index = (index + 1) & (slots.Length - 1);
            }

            slots[index] = id + 1;
        }
    }

    private readonly record struct Entry(Op Op, Sort Sort, int Label, int Start, int Size, uint Hash);
}
