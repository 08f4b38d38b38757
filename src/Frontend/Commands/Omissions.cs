using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;

namespace DlSmt.Frontend.Commands;

/// <summary>
/// What a command leaves behind when it is not carried out, so that no later sat is about less than was asked. The names
/// that it would have declared are refused. If it asks something, and may mean something to another solver, the level is incomplete.
/// </summary>
internal static class Omissions
{
    /// <summary>Call after the command has been rolled back. Its tree may be cut short, or be only a list of its symbols.</summary>
    /// <param name="isWellFormed">Whether it failed only for a limit of ours, or for being unsupported.</param>
    public static void Note(ScriptContext context, bool isWellFormed)
    {
        (Tree tree, Signature signature) = (context.Reader.Tree, context.Signature);
        if (context.Reader.Head is not { } command)
        {
            return;
        }

        string head = context.Reader.Symbols[(int)command];
        List<int> symbols = [.. Enumerable.Range(2, tree.Count - 2).Where(node => tree[node].IsSymbol)];
        bool asks = head.StartsWith("assert", StringComparison.Ordinal) || command is Word.Minimize or Word.Maximize or Word.Include;
        if (asks && (isWellFormed || command is Word.Minimize or Word.Maximize or Word.AssertSoft || symbols.Exists(node => IsBeyondUs(context, tree[node]))))
        {
            context.Stack.AssertUndecidable();
        }

        bool declares = head.StartsWith("declare", StringComparison.Ordinal) || head.StartsWith("define", StringComparison.Ordinal) || command == Word.ModelAdd;
        bool declaresMany = command is Word.DeclareDatatype or Word.DeclareDatatypes or Word.DefineFunsRec;
        int end = command == Word.DefineFunsRec && context.Reader.Fault is null ? tree.After(2) : tree.Count;
        foreach (int node in symbols)
        {
            if ((declaresMany && node < end) || (declares && node == 2) || tree[node - 1] is { Kind: NodeKind.Keyword, Value: (int)Word.Named })
            {
                signature.Refuse(tree[node].Value);
            }
        }
    }

    private static bool IsBeyondUs(ScriptContext context, Node symbol) =>
        symbol is { Kind: NodeKind.Reserved, Value: (int)Word.Match or (int)Word.Lambda or (int)Word.As or (int)Word.Indexed }
        || context.Signature.IsRefused(symbol.Value)
        || (context.Signature[symbol.Value].Kind == BindingKind.None && OtherTheories.HasSymbol(context.Reader.Symbols[symbol.Value]));
}
