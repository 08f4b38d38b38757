using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;

namespace DlSmt.Frontend.Commands;

/// <summary>The commands that change the assertions.</summary>
internal static class StackCommands
{
    private const long MostLevels = 1L << 60;

    /// <summary>Gives the error for an assertion that is kept only as undecidable.</summary>
    public static CommandException? Assert(ScriptContext context, Items items, bool negates)
    {
        int term = items.Take();
        Value value = context.Elaborator.ElaborateFormula(term, negates);
        if (context.Settings.ProduceAssertions)
        {
            context.Stack.Remember(negates ? $"(not {context.Reader.TextOf(term)})" : context.Reader.TextOf(term));
        }

        if (context.Written is { } written)
        {
            context.Stack.Remember(negates ? written.Beyond(0) : written.Read(term));
        }

        if (value.IsUndecidable)
        {
            context.Stack.AssertUndecidable();
            return context.Elaborator.Refusal(value);
        }

        if (context.Settings.ProduceCores && !negates && NameOf(context.Reader.Tree, term) is { } name)
        {
            context.Stack.Track(name, value.Formula);
        }
        else
        {
            context.Stack.Assert(value.Formula);
        }

        return null;
    }

    public static void Push(ScriptContext context, Items items)
    {
        long count = TakeCount(context, items);
        context.Stack.Push(count <= MostLevels - context.Stack.Depth ? count : throw new CommandException(0, "too many levels"));
    }

    public static void Pop(ScriptContext context, Items items)
    {
        long count = TakeCount(context, items), depth = context.Stack.Depth;
        context.Stack.Pop(count <= depth ? count : throw new CommandException(0, $"cannot pop {count}: the stack has {depth} level{(depth == 1 ? "" : "s")}"));
    }

    private static long TakeCount(ScriptContext context, Items items)
    {
        if (!items.Any)
        {
            return 1;
        }

        int node = items.Take();
        return context.Reader.Tree.NumberAt(node).TryGetInt64(out long count) ? count : throw context.Reader.ErrorAt(node, "too many levels");
    }

    /// <summary>The name that a well-formed term gives to the whole of itself.</summary>
    private static int? NameOf(Tree tree, int term)
    {
        for (; tree[term].Kind == NodeKind.List && tree[term + 1] is { Kind: NodeKind.Reserved, Value: (int)Word.Annotate }; term += 2)
        {
            for (int attribute = tree.After(term + 2); attribute < tree.After(term); attribute = tree.After(attribute))
            {
                if (tree[attribute] is { Kind: NodeKind.Keyword, Value: (int)Word.Named })
                {
                    return tree[attribute + 1].Value;
                }
            }
        }

        return null;
    }
}
