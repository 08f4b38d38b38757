using System.Runtime.CompilerServices;
using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

/// <summary>The size of a signature at some moment.</summary>
internal readonly record struct SignatureMark(int Declarations, int Values, int Functions, int Sorts, int Shapes, int Labels, int Refusals);

/// <summary>The global names in scope, with their meanings.</summary>
internal sealed class Signature
{
    private readonly CommandReader reader;
    private readonly FormulaStore store;
    private readonly List<(int Symbol, int Hidden, Binding Binding)> declarations = [];
    private readonly List<Value> values = [];
    private readonly List<Function> functions = [];
    private readonly List<int> labels = [];
    private readonly ScopedMap<int, bool> refusals = new();
    private Binding[] bindings = new Binding[256];

    // For each symbol, one more than the position of its declaration, or 0.
    private int[] declaredAt = new int[256];

    // What was declared before this may be declared again.
    private SignatureMark released;

    public Signature(CommandReader reader, FormulaStore store)
    {
        this.reader = reader;
        this.store = store;
        Sorts = new Sorts(reader, IsRefused);
        bindings[(int)Word.True] = new Binding(BindingKind.Formula, Sort.Bool, Formula.True.Code);
        bindings[(int)Word.False] = new Binding(BindingKind.Formula, Sort.Bool, Formula.False.Code);
    }

    public Sorts Sorts { get; }

    /// <summary>Changes with every name added.</summary>
    public int Count => declarations.Count + Sorts.Defined.Count;

    /// <summary>The constants and functions that a model gives values, in order.</summary>
    public IEnumerable<(int Symbol, Binding Binding)> Declared => InScope(Enumerable.Range(0, declarations.Count))
        .Where(entry => entry.Binding.Kind is BindingKind.Variable or BindingKind.Formula || (entry.Binding.Kind == BindingKind.Function && FunctionOf(entry.Binding).Table is not null))
        .Select(entry => (entry.Symbol, entry.Binding));

    /// <summary>The declared constants of sort Bool, Int and Real, in order.</summary>
    public IEnumerable<(int Symbol, Variable Variable)> Constants =>
        Declared.Where(entry => entry.Binding is { Kind: not BindingKind.Function, Sort: < Sorts.Foreign }).Select(entry => (entry.Symbol, VariableOf(entry.Binding)));

    /// <summary>The terms given a name by an annotation, in order.</summary>
    public IEnumerable<(int Symbol, Value Value)> Labels => InScope(labels).Select(entry => (entry.Symbol, ValueOf(entry.Binding)));

    public Binding this[int symbol] => (uint)symbol < (uint)bindings.Length ? bindings[symbol] : default;

    /// <summary>Starts to fetch the binding of a node that is a symbol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(Node node) => Cache.Prefetch(ref bindings[node.Kind == NodeKind.Symbol && node.Value < bindings.Length ? node.Value : 0]);

    public Value ValueOf(Binding binding) => values[binding.Index];

    public Variable VariableOf(Binding constant) => constant.Kind == BindingKind.Variable ? new Variable(constant.Index) : store.VariableOf(new Formula(constant.Index));

    public Function FunctionOf(Binding binding) => functions[binding.Index];

    public void DeclareConstant(Node name, Sort sort)
    {
        // A constant declared again keeps its variable, so that many rounds of reset-assertions need no more memory.
        Binding old = this[name.Value];
        Bind(name, old.Kind is BindingKind.Variable or BindingKind.Formula && old.Sort == sort ? old : NewConstant(sort));
    }

    public void DeclareConstant(Node name, Sort enumeration, Variable position) => Bind(name, new Binding(BindingKind.Variable, enumeration, position.Index));

    /// <summary>Notes that a declaration of the symbol, as a function or a sort, was not carried out. An earlier one stays.</summary>
    public void Refuse(int symbol)
    {
        refusals.Add(symbol, true);
        if (this[symbol].Kind == BindingKind.None && !Words.IsFixed((Word)symbol))
        {
            Bind(new Node(NodeKind.Symbol, symbol, 0), new Binding(BindingKind.Refused, Sorts.Foreign, 0));
        }
    }

    public bool IsRefused(int symbol) => refusals.IndexOf(symbol) >= 0;

    public void Define(Node name, in Value value)
    {
        Bind(name, new Binding(BindingKind.Value, value.Sort, values.Count));
        values.Add(value);
    }

    public void Label(Node name, in Value value)
    {
        Define(name, value);
        labels.Add(declarations.Count - 1);
    }

    public void Define(Node name, Function function, Sort result)
    {
        Bind(name, new Binding(BindingKind.Function, result, functions.Count));
        functions.Add(function);
    }

    public void DefineSort(Node name, SortDefinition definition)
    {
        if (Sorts.BuiltIn(name.Value) is not null || Sorts.Defined.IndexOf(name.Value) >= released.Sorts)
        {
            throw new CommandException(name.Offset, $"sort {reader.Symbols.Quote(name.Value)} is already declared");
        }

        Sorts.Defined.Add(name.Value, definition);
    }

    /// <summary>Keeps every name usable, but lets each be declared once more.</summary>
    public void Release() => released = Mark();

    public SignatureMark Mark() => new(declarations.Count, values.Count, functions.Count, Sorts.Defined.Count, Sorts.Shapes.Count, labels.Count, refusals.Count);

    public void Rollback(in SignatureMark mark)
    {
        for (int index = declarations.Count - 1; index >= mark.Declarations; index--)
        {
            (int symbol, int hidden, _) = declarations[index];
            (declaredAt[symbol], bindings[symbol]) = (hidden, hidden == 0 ? default : declarations[hidden - 1].Binding);
        }

        declarations.RemoveRange(mark.Declarations, declarations.Count - mark.Declarations);
        values.RemoveRange(mark.Values, values.Count - mark.Values);
        functions.RemoveRange(mark.Functions, functions.Count - mark.Functions);
        labels.RemoveRange(mark.Labels, labels.Count - mark.Labels);
        Sorts.Defined.Truncate(mark.Sorts);
        Sorts.Shapes.Truncate(mark.Shapes);
        refusals.Truncate(mark.Refusals);
    }

    private IEnumerable<(int Symbol, int Hidden, Binding Binding)> InScope(IEnumerable<int> positions) =>
        positions.Where(position => declaredAt[declarations[position].Symbol] == position + 1).Select(position => declarations[position]);

    private Binding NewConstant(Sort sort) => sort switch
    {
        Sorts.Foreign => new Binding(BindingKind.Foreign, sort, 0),
        Sort.Bool => new Binding(BindingKind.Formula, sort, store.Boolean(store.NewVariable(sort)).Code),
        _ => new Binding(BindingKind.Variable, sort, store.NewVariable(sort).Index),
    };

    private void Bind(Node name, Binding binding)
    {
        int symbol = name.Value;
        if (symbol >= bindings.Length)
        {
            Array.Resize(ref declaredAt, symbol * 2);
            Array.Resize(ref bindings, symbol * 2);
        }

        if (Words.IsFixed((Word)symbol) || (declaredAt[symbol] > released.Declarations && bindings[symbol].Kind != BindingKind.Refused))
        {
            throw new CommandException(name.Offset, $"{reader.Symbols.Quote(symbol)} is already declared") { IsRepetition = bindings[symbol] == binding };
        }

        declarations.Add((symbol, declaredAt[symbol], binding));
        (declaredAt[symbol], bindings[symbol]) = (declarations.Count, binding);
    }
}
