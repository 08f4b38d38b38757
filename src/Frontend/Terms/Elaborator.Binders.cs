using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

// let, the quantifiers, annotations and ascriptions.
internal sealed partial class Elaborator
{
    /// <summary>Reads a list of (name sort) pairs.</summary>
    public (int Symbol, Sort Sort)[] SortedVariables(Tree source, Items list)
    {
        var variables = new List<(int, Sort)>();
        while (list.Any)
        {
            Items pair = list.TakeList("a name and a sort in parentheses");
            variables.Add((source[pair.Take(NodeKind.Symbol, "a name")].Value, signature.Sorts.Resolve(source, pair.TakeLast("a sort"))));
        }

        return [.. variables];
    }

    private void EnterSpecial(int index, int end)
    {
        var items = new Items(tree, index);
        int head = items.Take("a term");
        if (tree[head].Kind is not (NodeKind.Symbol or NodeKind.List) || !items.Any)
        {
            throw Error(head, items.Any ? "expected a function" : "a function in parentheses needs arguments");
        }

        switch (tree[head].Kind == NodeKind.List ? QualifierAt(head) : (Word)tree[head].Value)
        {
            case Word.Let:
                int bindings = items.Take(NodeKind.List, "bindings in parentheses");
                items.TakeLast("the body of the let");
                EnterBinding(index, bindings + 1, valueCount);
                break;
            case Word.Exists or Word.Forall:
                EnterQuantifier(index, items);
                break;
            case Word.Annotate:
                Open(Step.Annotation, index, tree.After(head + 1), head + 1);
                break;
            case Word.As:
                Open(Step.Ascription, index, items.Take(NodeKind.Symbol, "a name") + 1, head + 1);
                break;
            case Word.Indexed or Word.Match:
                Push() = Undecidable(Sorts.Foreign, index, Reasons.Operator);
                next = end;
                break;
            default:
                Open(Step.Function, index, end, head + 1);
                break;
        }
    }

    // The functions that are written (_ ...) or (as ...) all belong to other theories.
    private Word QualifierAt(int head) =>
        tree[head].Value > head + 1 && tree[head + 1] is { Kind: NodeKind.Symbol, Value: (int)Word.Indexed or (int)Word.As }
            ? Word.Indexed
            : throw Error(head, "expected a function");

    private void LeaveSpecial(in Frame frame)
    {
        switch (frame.Step)
        {
            case Step.LetBinding:
                EnterBinding(frame.Node, next, frame.Base);
                break;
            case Step.LetBody:
                locals.Truncate(frame.Base);
                break;
            case Step.Quantifier:
                LeaveQuantifier(frame);
                break;
            case Step.Annotation or Step.Ascription:
                LeaveDecoration(frame);
                break;
            case Step.Function:
                Apply(frame);
                break;
            default:
                Return(frame);
                break;
        }
    }

    // The bound terms wait on the value stack until all are read, since none may see the others.
    private void EnterBinding(int let, int binding, int firstValue)
    {
        int body = tree[let + 2].Value;
        if (binding < body)
        {
            Items pair = tree[binding].Kind == NodeKind.List ? new Items(tree, binding) : throw Error(binding, "expected a name and a term in parentheses");
            pair.Take(NodeKind.Symbol, "a name");
            Open(Step.LetBinding, let, tree[binding].Value, pair.TakeLast("a term"), firstValue);
            return;
        }

        Open(Step.LetBody, let, tree[let].Value, body, locals.Count);
        for (int pair = let + 3, value = firstValue; pair < body; pair = tree[pair].Value)
        {
            locals.Bind(tree[pair + 1].Value, values[value++]);
        }

        valueCount = firstValue;
    }

    private void EnterQuantifier(int index, Items items)
    {
        (int Symbol, Sort Sort)[] variables = SortedVariables(tree, items.TakeList("variables in parentheses"));
        Open(Step.Quantifier, index, tree[index].Value, items.TakeLast("the body of the quantifier"), locals.Count);
        foreach ((int symbol, Sort sort) in variables)
        {
            locals.Bind(symbol, model is not null ? Undecidable(sort, index, "it has a quantifier") : sort switch
            {
                Sorts.Foreign => Undecidable(sort, index, Reasons.ForeignSort),
                Sort.Bool => Value.Of(terms.Store.Boolean(terms.Store.NewVariable(sort))),
                _ => Value.Of(Term.Of(terms.Store.NewVariable(sort)), sort),
            });
        }
    }

    private void LeaveQuantifier(in Frame frame)
    {
        locals.Truncate(frame.Base);
        ref Value body = ref values[valueCount - 1];
        Expect(Sort.Bool, body, frame.Node);
        if (!body.IsUndecidable && model is null)
        {
            body = body with { Traits = body.Traits | ((Word)tree[frame.Node + 1].Value == Word.Exists ? Traits.OnlyPositive : Traits.OnlyNegative) };
        }
    }

    private void LeaveDecoration(in Frame frame)
    {
        var items = new Items(tree, frame.Node);
        items.Take("a head");
        items.Take("a term");
        next = tree[frame.Node].Value;
        if (frame.Step == Step.Ascription)
        {
            Expect(signature.Sorts.Resolve(tree, items.TakeLast("a sort")), values[valueCount - 1], frame.Node);
        }

        while (items.Any)
        {
            if ((Word)tree[items.Take(NodeKind.Keyword, "an attribute")].Value != Word.Named)
            {
                items.TakeAttributeValue();
            }
            else if (items.Take(NodeKind.Symbol, "a name") is var name && model is null)
            {
                signature.Label(hasPlaceholders ? throw Error(name, "a function with parameters cannot contain a named term") : tree[name], values[valueCount - 1]);
            }
        }
    }
}
