using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>The commands that add names.</summary>
internal static class DeclarationCommands
{
    public static void DeclareConst(ScriptContext context, Items items) => Declare(context, items.TakeNode(), [], ResolveSort(context, items.Take()));

    public static void DeclareFun(ScriptContext context, Items items)
    {
        Node name = items.TakeNode();
        Items domain = items.TakeList();
        Declare(context, name, domain.Any ? ResolveSorts(context, domain) : [], ResolveSort(context, items.Take()));
    }

    public static void Declare(ScriptContext context, Node name, Sort[] domain, Sort result)
    {
        (Signature signature, Tables tables) = (context.Signature, context.Elaborator.Tables);
        if (domain.Length == 0 && result <= Sorts.Foreign)
        {
            signature.DeclareConstant(name, result);
        }
        else if (domain.Length == 0 && !signature.Sorts.IsArray(result))
        {
            signature.DeclareConstant(name, result, context.Terms.Read(tables.NewTable(result), []));
        }
        else
        {
            bool isTable = result != Sorts.Foreign && !domain.Contains(Sorts.Foreign) && !domain.Any(signature.Sorts.IsArray);
            signature.Define(name, new Function(Array.ConvertAll(domain, sort => (0, sort))) { Table = isTable ? tables.NewTable(result) : null }, result);
        }
    }

    public static void Define(ScriptContext context, Items items, bool hasParameterList)
    {
        Elaborator elaborator = context.Elaborator;
        Node name = items.TakeNode();
        (int, Sort)[] parameters = hasParameterList ? elaborator.SortedVariables(context.Reader.Tree, items.TakeList()) : [];
        Sort sort = ResolveSort(context, items.Take());
        int body = items.Take();
        if (parameters.Length > 0)
        {
            ContextMark mark = context.Mark();
            Function function = elaborator.Define(parameters, sort, body);
            context.RollbackTerms(mark);
            context.Signature.Define(name, function, sort);
        }
        else
        {
            Value value = elaborator.Elaborate(body);
            elaborator.Expect(sort, value, body);
            context.Signature.Define(name, sort == Sorts.Foreign ? elaborator.Reasons.Undecidable(sort, 0, Reasons.ForeignSort) : value with { Sort = sort });
        }

        context.Written?.Define(name.Value, parameters, body);
    }

    public static void DeclareSort(ScriptContext context, Items items) => context.Signature.DefineSort(items.TakeNode(), new SortDefinition(Sorts.Foreign));

    public static void DefineSort(ScriptContext context, Items items)
    {
        Tree tree = context.Reader.Tree;
        Node name = items.TakeNode();
        int[] parameters = [.. items.TakeList().ToList().Select(node => tree[node].Value)];
        context.Signature.DefineSort(name, context.Signature.Sorts.Resolve(tree, items.Take(), parameters));
    }

    /// <summary>Gives false, having declared nothing, unless every datatype is an enumeration.</summary>
    public static bool DeclareDatatypes(ScriptContext context, Items items, bool isSingle)
    {
        Tree tree = context.Reader.Tree;
        List<int> heads = isSingle ? [items.Take()] : items.TakeList().ToList();
        List<List<int>> bodies = (isSingle ? [items.Take()] : items.TakeList().ToList()).ConvertAll(body => new Items(tree, body).ToList());
        List<int> names = isSingle ? heads : heads.Count == 0 ? bodies.ConvertAll(body => body[0]) : heads.ConvertAll(head => head + 1);
        bodies = heads.Count == 0 ? bodies.ConvertAll(body => body[1..]) : bodies;
        bool HasNoParameters(int head) => tree[head].Kind == NodeKind.List && tree.NumberAt(head + 2).IsZero;
        bool IsValue(int constructor) => tree[constructor].Kind == NodeKind.Symbol || (tree[constructor].Kind == NodeKind.List && tree.After(constructor) == constructor + 2);
        if ((!isSingle && !heads.TrueForAll(HasNoParameters)) || names.Count != bodies.Count || !names.TrueForAll(name => tree[name].IsSymbol)
            || !bodies.TrueForAll(body => body.Count > 0 && body.TrueForAll(IsValue)))
        {
            return false;
        }

        foreach ((int name, List<int> body) in names.Zip(bodies))
        {
            Node[] values = [.. body.Select(constructor => tree[tree.After(constructor) - 1])];
            Sort sort = context.Signature.Sorts.NewEnumeration(tree[name].Value, Array.ConvertAll(values, value => value.Value));
            context.Signature.DefineSort(tree[name], new SortDefinition(sort));
            foreach ((int position, Node value) in values.Index())
            {
                context.Signature.Define(value, sort == Sorts.Foreign ? context.Elaborator.Reasons.Undecidable(sort, 0, Reasons.ForeignSort) : Value.Of(Term.Of(position), sort));
            }
        }

        return true;
    }

    private static Sort ResolveSort(ScriptContext context, int node) =>
        (context.Reader.Tree[node] is { Kind: NodeKind.Symbol } name ? Sorts.BuiltIn(name.Value) : null) ?? context.Signature.Sorts.Resolve(context.Reader.Tree, node);

    private static Sort[] ResolveSorts(ScriptContext context, Items list) => [.. list.ToList().Select(node => ResolveSort(context, node))];
}
