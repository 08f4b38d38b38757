using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>The commands that add names.</summary>
internal static class DeclarationCommands
{
    public static void DeclareConst(ScriptContext context, Items items) =>
        context.Signature.DeclareConstant(TakeName(context, ref items), ResolveSort(context, items.TakeLast("a sort")));

    public static void DeclareFun(ScriptContext context, Items items)
    {
        Node name = TakeName(context, ref items);
        Items domain = items.TakeList("argument sorts in parentheses");
        Sort result = ResolveSort(context, items.TakeLast("a sort"));
        if (!domain.Any)
        {
            context.Signature.DeclareConstant(name, result);
            return;
        }

        var parameters = new List<(int, Sort)>();
        while (domain.Any)
        {
            parameters.Add((0, ResolveSort(context, domain.Take("a sort"))));
        }

        context.Signature.Define(name, new Function([.. parameters]), result);
    }

    public static void Define(ScriptContext context, Items items, bool hasParameterList)
    {
        Elaborator elaborator = context.Elaborator;
        Node name = TakeName(context, ref items);
        (int, Sort)[] parameters = hasParameterList ? elaborator.SortedVariables(context.Reader.Tree, items.TakeList("parameters in parentheses")) : [];
        Sort sort = ResolveSort(context, items.Take("a sort"));
        int body = items.TakeLast("a term");
        if (parameters.Length > 0)
        {
            ContextMark mark = context.Mark();
            Function function = elaborator.Define(parameters, sort, body);
            context.RollbackTerms(mark);
            context.Signature.Define(name, function, sort);
            return;
        }

        Value value = elaborator.Elaborate(body);
        elaborator.Expect(sort, value, body);
        context.Signature.Define(name, sort == Sorts.Foreign ? elaborator.Reasons.Undecidable(sort, 0, Reasons.ForeignSort) : value with { Sort = sort });
    }

    public static void DeclareSort(ScriptContext context, Items items)
    {
        Node name = TakeName(context, ref items);
        if (items.Any)
        {
            items.Take(NodeKind.SmallNumeral, "an arity");
        }

        items.End();
        context.Signature.DefineSort(name, new SortDefinition(Sorts.Foreign));
    }

    public static void DefineSort(ScriptContext context, Items items)
    {
        Node name = TakeName(context, ref items);
        var parameters = new List<int>();
        for (Items list = items.TakeList("parameters in parentheses"); list.Any;)
        {
            parameters.Add(TakeName(context, ref list).Value);
        }

        context.Signature.DefineSort(name, context.Signature.Sorts.Resolve(context.Reader.Tree, items.TakeLast("a sort"), [.. parameters]));
    }

    /// <summary>
    /// Datatypes and recursive functions are unsupported, but their names are noted: an assertion that uses one is then
    /// known to be undecidable, and is not skipped as ill formed.
    /// </summary>
    public static void DeclareUnsupported(ScriptContext context, Word command)
    {
        Tree tree = context.Reader.Tree;
        bool isDatatype = command is Word.DeclareDatatype or Word.DeclareDatatypes;
        foreach (int node in isDatatype ? Enumerable.Range(2, tree.Count - 2) : RecursiveNames(tree, command))
        {
            if (tree[node] is not { Kind: NodeKind.Symbol } name || name.Value < Words.Count)
            {
                continue;
            }

            if (context.Signature[name.Value].Kind == BindingKind.None)
            {
                context.Signature.DeclareForeign(name);
            }

            if (isDatatype && context.Signature.Sorts.Defined.IndexOf(name.Value) < 0)
            {
                context.Signature.DefineSort(name, new SortDefinition(Sorts.Foreign));
            }
        }

        context.ReplyUnsupported(1);
    }

    private static List<int> RecursiveNames(Tree tree, Word command)
    {
        var items = new Items(tree, 0);
        items.Take("a command");
        if (command == Word.DefineFunRec)
        {
            return [items.Take("a name")];
        }

        var names = new List<int>();
        for (Items list = items.TakeList("declarations in parentheses"); list.Any;)
        {
            names.Add(list.TakeList("a declaration in parentheses").Take("a name"));
        }

        return names;
    }

    private static Node TakeName(ScriptContext context, ref Items items) => context.Reader.Tree[items.Take(NodeKind.Symbol, "a name")];

    private static Sort ResolveSort(ScriptContext context, int node) => context.Signature.Sorts.Resolve(context.Reader.Tree, node);
}
