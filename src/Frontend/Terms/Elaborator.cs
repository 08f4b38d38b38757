using System.Runtime.CompilerServices;
using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

/// <summary>
/// Gives terms their meanings in one pass over the flat tree, with explicit stacks in place of recursion.
/// This part is the machine and plain applications; the others have the binders, the functions and the indexed names.
/// </summary>
internal sealed partial class Elaborator
{
    // How many nodes ahead the bindings of symbols are fetched.
    private const int LookAhead = 24;

    private readonly CommandReader reader;
    private readonly Signature signature;
    private readonly TermBuilder terms;
    private readonly Operators operators;
    private readonly Locals locals = new();
    private Value[] values = new Value[64];
    private Frame[] frames = new Frame[64];
    private int valueCount;
    private int frameCount;

    // The fresh variables from here on have no origin yet.
    private int freshNoted;

    // The term being read is the command's, or the body of `expanding`.
    private Tree tree;
    private int next;

    // With a model, every global constant reads as its value, so that any arithmetic folds.
    private TermEvaluator? model;

    public Elaborator(CommandReader reader, Signature signature, TermBuilder terms)
    {
        this.reader = reader;
        this.signature = signature;
        this.terms = terms;
        (Tables, Origins) = (new Tables(terms, signature.Sorts), new Origins(terms));
        operators = new Operators(terms, signature.Sorts, Tables, Reasons);
        tree = reader.Tree;
    }

    private enum Step : byte
    {
        Operator,
        Function,
        Identifier,
        LetBinding,
        LetBody,
        Quantifier,
        Annotation,
        Ascription,
        Return,
    }

    public Reasons Reasons { get; } = new();

    public Tables Tables { get; }

    public Origins Origins { get; }

    /// <summary>Real in the logics that have no Int.</summary>
    public Sort NumeralSort { get; set; } = Sort.Int;

    public CancellationToken Cancellation { get; set; }

    /// <summary>The meaning of a node of the current command. Names given by annotations are added to the signature.</summary>
    /// <exception cref="CommandException">The term is ill formed.</exception>
    public Value Elaborate(int node)
    {
        Restart(null);
        return Run(node);
    }

    /// <summary>The value of a node of the current command in a model, as text.</summary>
    public string Evaluate(int node, TermEvaluator evaluator, Func<Value, string> format)
    {
        (int calls, int arrays) = (Calls.Count, Tables.Count);
        try
        {
            Restart(evaluator);
            Value value = Run(node);
            return format(value.IsUndecidable ? throw Refusal(value, "evaluate") : value);
        }
        finally
        {
            Calls.Truncate(calls);
            Tables.Truncate(arrays);
        }
    }

    /// <summary>A node of the current command that must be Bool, as it is to be asserted.</summary>
    public Value ElaborateFormula(int node, bool negates = false)
    {
        Value value = Elaborate(node);
        Expect(Sort.Bool, value, node);
        value = negates && !value.IsUndecidable ? Value.Of(!value.Formula, value.Opposite) : value;
        return (value.Traits & Traits.OnlyNegative) != 0 ? Undecidable(Sort.Bool, node, Reasons.Quantifier) : value;
    }

    /// <summary>The error for a term that is undecidable.</summary>
    public CommandException Refusal(in Value value, string verb = "decide") =>
        new(value.Code, $"cannot {verb} {reader.Excerpt(value.Code)}: {Reasons[value]}") { IsLimit = true };

    /// <exception cref="CommandException">The value does not have the sort.</exception>
    public void Expect(Sort sort, in Value value, int node)
    {
        if (!Sorts.Accepts(sort, value))
        {
            throw new CommandException(OffsetOf(node), $"expected a term of sort {signature.Sorts.NameOf(sort)}, found {signature.Sorts.NameOf(value.Sort)}");
        }
    }

    private void Restart(TermEvaluator? evaluator)
    {
        (valueCount, frameCount, expansions, locals.Floor, hasPlaceholders) = (0, 0, 0, 0, false);
        locals.Truncate(0);
        if (expanding is not null)
        {
            callers.Clear();
            (tree, expanding) = (reader.Tree, null);
        }

        (model, freshNoted) = (evaluator, terms.Fresh.Count);
    }

    private Value Run(int root)
    {
        for (int index = root; index < Math.Min(tree.Count, root + LookAhead); index++)
        {
            signature.Prefetch(tree[index]);
        }

        next = root;
        do
        {
            if (next + LookAhead < tree.Count)
            {
                signature.Prefetch(tree[next + LookAhead]);
                signature.Prefetch(tree[next + LookAhead - 1]);
            }

            Enter(next++);
            while (frameCount > 0 && frames[frameCount - 1].End == next)
            {
                Leave(frames[--frameCount]);
            }
        }
        while (frameCount > 0);
        return values[--valueCount];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(int index)
    {
        Node node = tree[index];
        switch (node.Kind)
        {
            case NodeKind.List:
                EnterList(index, node.Value);
                break;
            case NodeKind.Symbol or NodeKind.Reserved:
                Push() = locals.Has(node.Value) ? locals[node.Value] : Constant(index);
                break;
            case NodeKind.SmallNumeral or NodeKind.Numeral or NodeKind.Decimal:
                Push() = Value.Of(Term.Of(tree.NumberAt(index)), node.Kind == NodeKind.Decimal ? Sort.Real : NumeralSort);
                break;
            default:
                Push() = Undecidable(Sorts.Foreign, index, Reasons.ForeignSort);
                break;
        }
    }

    private void EnterList(int index, int end)
    {
        if (tree[next].Kind == NodeKind.Symbol)
        {
            var word = (Word)tree[next].Value;
            if (Words.IsOperator(word) && (Words.IsFixed(word) || GlobalAt(next).Kind is not (BindingKind.Function or BindingKind.Refused)))
            {
                Open(Step.Operator, index, end, next + 1);
                return;
            }
        }

        EnterSpecial(index, end);
    }

    private void Leave(Frame frame)
    {
        if (frame.Step == Step.Operator)
        {
            Value result = operators.Apply((Word)tree[frame.Node + 1].Value, ArgumentsOf(frame), OffsetOf(frame.Node));
            Replace(frame, model is null ? result : InModel(result, frame.Node));
        }
        else
        {
            LeaveSpecial(frame);
        }

        if (freshNoted != terms.Fresh.Count)
        {
            NoteOrigin(frame.Node);
        }
    }

    private void NoteOrigin(int node)
    {
        if (terms.Fresh.HasDeferred)
        {
            Origins.Add(freshNoted, reader.Passage, OffsetOf(node));
        }

        freshNoted = terms.Fresh.Count;
    }

    private Value Constant(int index)
    {
        Binding binding = GlobalAt(index);
        Value value = binding.Kind switch
        {
            BindingKind.Variable => Value.Of(Term.Of(new Variable(binding.Index)), binding.Sort),
            BindingKind.Formula => Value.Of(new Formula(binding.Index)),
            _ => DefinedConstant(index, binding),
        };
        return model is null ? value : InModel(value, index);
    }

    private Value DefinedConstant(int index, Binding binding) => binding.Kind switch
    {
        BindingKind.Value => signature.ValueOf(binding) is var value && value.IsUndecidable ? value with { Code = OffsetOf(index) } : value,
        BindingKind.Foreign => Undecidable(Sorts.Foreign, index, Reasons.ForeignSort),
        BindingKind.Function when signature.FunctionOf(binding) is { Parameters: [], Table: { } table } => Tables.Apply(table, [], binding.Sort),
        _ when binding.Kind == BindingKind.Refused || (binding.Kind == BindingKind.None && signature.IsRefused(tree[index].Value)) => Undecidable(Sorts.Foreign, index, Reasons.Refused),

        // Z3 prints an empty list as its bare connective.
        _ when (Word)tree[index].Value is Word.And or Word.Or or Word.Xor or Word.Distinct => Value.Of(Formula.Of((Word)tree[index].Value is Word.And or Word.Distinct)),
        _ when binding.Kind == BindingKind.Function || Words.IsOperator((Word)tree[index].Value) => throw Error(index, $"{NameAt(index)} needs arguments"),
        _ when OtherTheories.HasSymbol(NameAt(index)) => Undecidable(Sorts.Foreign, index, Reasons.Operator),
        _ => throw Error(index, $"unknown constant {NameAt(index)}"),
    };

    private Value InModel(in Value value, int index) =>
        value.IsUndecidable || signature.Sorts.IsArray(value.Sort) ? value
        : value.Sort != Sort.Bool ? Value.Of(Term.Of(model!.ValueOf(value.Number)), value.Sort)
        : value.TruthIn(model!) is { } holds ? Value.Of(Formula.Of(holds))
        : Undecidable(Sort.Bool, index, "it has a quantifier");

    private Binding GlobalAt(int index) => expanding is null ? signature[tree[index].Value] : expanding.Captured![index];

    // Whatever goes wrong inside a function's body is blamed on the call in the command.
    private int OffsetOf(int index) => expanding is null ? tree[index].Offset : outermostCall;

    private string NameAt(int index) => reader.Symbols.Quote(tree[index].Value);

    private CommandException Error(int index, string message) => new(OffsetOf(index), message);

    private Value Undecidable(Sort sort, int index, string reason) => Reasons.Undecidable(sort, OffsetOf(index), reason);

    private ReadOnlySpan<Value> ArgumentsOf(in Frame frame) => values.AsSpan(frame.Base..valueCount);

    private void Replace(in Frame frame, in Value result)
    {
        valueCount = frame.Base;
        Push() = result;
    }

    /// <summary>Goes on at <paramref name="first"/>, and leaves the step on reaching <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Open(Step step, int node, int end, int first, int? stackBase = null)
    {
        if (frameCount == frames.Length)
        {
            Array.Resize(ref frames, frameCount * 2);
        }

        frames[frameCount++] = new Frame(step, node, end, stackBase ?? valueCount);
        next = first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Value Push()
    {
        if (valueCount == values.Length)
        {
            Array.Resize(ref values, valueCount * 2);
        }

        return ref values[valueCount++];
    }

    /// <summary>A list being read. Base is the height to return to: of the locals for a body, and otherwise of the values.</summary>
    private readonly record struct Frame(Step Step, int Node, int End, int Base);
}
