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
            Items pair = list.TakeList();
            variables.Add((pair.TakeNode().Value, signature.Sorts.Resolve(source, pair.Take())));
        }

        return [.. variables];
    }

    private void EnterSpecial(int index, int end)
    {
        int head = index + 1;
        switch (tree[head].Kind == NodeKind.Reserved ? (Word?)tree[head].Value : null)
        {
            case null when tree[head].IsSymbol:
                Open(Step.Function, index, end, head + 1 < end ? head + 1 : throw Error(head, "a function in parentheses needs arguments"));
                break;
            case null when IsKnownIdentifier(head):
                Open(Step.Identifier, index, end, tree.After(head));
                break;
            case Word.Let:
                EnterBinding(index, head + 2, valueCount);
                break;
            case Word.Exists or Word.Forall:
                EnterQuantifier(index);
                break;
            case Word.Annotate:
                Open(Step.Annotation, index, tree.After(head + 1), head + 1);
                break;
            case Word.As when tree[head + 1].IsSymbol:
                Open(Step.Ascription, index, head + 2, head + 1);
                break;
            default:
                Push() = tree[head].IsSymbol && (Word)tree[head].Value == Word.Indexed && IsKnownIdentifier(index)
                    ? ApplyIdentifier(index, [], index)
                    : Undecidable(Sorts.Foreign, index, Reasons.Operator);
                next = end;
                break;
        }
    }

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
            case Step.Identifier:
                Replace(frame, ApplyIdentifier(frame.Node + 1, ArgumentsOf(frame), frame.Node));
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
            Open(Step.LetBinding, let, tree[binding].Value, binding + 2, firstValue);
            return;
        }

        Open(Step.LetBody, let, tree[let].Value, body, locals.Count);
        for (int pair = let + 3, value = firstValue; pair < body; pair = tree[pair].Value)
        {
            locals.Bind(tree[pair + 1].Value, values[value++]);
        }

        valueCount = firstValue;
    }

    private void EnterQuantifier(int index)
    {
        (int Symbol, Sort Sort)[] variables = SortedVariables(tree, new Items(tree, index + 2));
        Open(Step.Quantifier, index, tree[index].Value, tree.After(index + 2), locals.Count);
        foreach ((int symbol, Sort sort) in variables)
        {
            locals.Bind(symbol, model is not null ? Undecidable(sort, index, "it has a quantifier") : sort switch
            {
                Sorts.Foreign => Undecidable(sort, index, Reasons.ForeignSort),
                > Sorts.Foreign => Tables.Apply(Tables.NewTable(sort), [], sort),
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
        items.Take();
        items.Take();
        next = tree[frame.Node].Value;
        if (frame.Step == Step.Ascription)
        {
            Expect(signature.Sorts.Resolve(tree, items.Take()), values[valueCount - 1], frame.Node);
        }

        while (items.Any)
        {
            if ((Word)items.TakeNode().Value != Word.Named)
            {
                items.TakeAttributeValue();
            }
            else if (items.TakeAttributeValue() is var name && (name < 0 || !tree[name].IsSymbol))
            {
                throw Error(items.Current, ":named needs a name");
            }
            else if (model is null)
            {
                signature.Label(hasPlaceholders ? throw Error(name, "a function with parameters cannot contain a named term") : tree[name], values[valueCount - 1]);
            }
        }
    }
}
