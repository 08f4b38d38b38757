using DlSmt.Frontend.Commands;
using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend;

/// <summary>A declared constant of sort Bool, Int or Real.</summary>
/// <param name="Name">The symbol, without bars.</param>
/// <param name="Spelling">The symbol as SMT-LIB needs it, with bars if necessary.</param>
/// <param name="Variable">Its variable in the store.</param>
internal readonly record struct DeclaredConstant(string Name, string Spelling, Variable Variable);

/// <summary>The problem that a script poses at its first check.</summary>
/// <param name="Store">Also has unnamed variables, for exists, tables, enumerations and terms that are no differences.</param>
/// <param name="Assertions">All in force, with the check's assumptions and the definitions of unnamed variables.</param>
/// <param name="Constants">In order of declaration.</param>
/// <param name="Logic">From set-logic.</param>
/// <param name="Status">From set-info: sat, unsat or unknown.</param>
internal sealed record LoadedScript(FormulaStore Store, IReadOnlyList<Formula> Assertions, IReadOnlyList<DeclaredConstant> Constants, string? Logic, string? Status)
{
    public bool HasObjectives { get; init; }
}

/// <summary>The script has an error, or an assertion that cannot be decided. The message starts with the line and column.</summary>
internal sealed class ScriptException(string message) : Exception(message);

/// <summary>Reads a script without solving it.</summary>
internal static class ScriptLoader
{
    /// <summary>Reads up to the first check, or else to the end. Commands that only ask, and options that fail, are passed over.</summary>
    /// <exception cref="ScriptException">Leaving the faulty command out could change the problem.</exception>
    /// <exception cref="UnreadableInputException">The input failed.</exception>
    public static LoadedScript Load(Stream input) => Read(input).First().Script;

    /// <summary>The problem at each check in turn. One is no longer valid once the next is asked for.</summary>
    /// <inheritdoc cref="Load" path="/exception"/>
    public static IEnumerable<LoadedScript> LoadChecks(Stream input) => Read(input).TakeWhile(step => step.IsCheck).Select(step => step.Script);

    private static IEnumerable<(LoadedScript Script, bool IsCheck)> Read(Stream input)
    {
        using var replies = new Replies(TextWriter.Null, TextWriter.Null, allowFiles: false);
        var reader = new CommandReader(input);

        // What reads a loaded script knows only the connectives of the standard.
        var interpreter = new Interpreter(reader, replies, new ScriptOptions { EngineOptions = new EngineOptions { Disabled = Technique.CountConstraints } }, new Interruption());
        while (NextCheck(reader, interpreter) is { } check)
        {
            yield return (check, true);
            interpreter.Context.Status = null;
        }

        yield return (Collect(interpreter.Context, []), false);
    }

    private static LoadedScript? NextCheck(CommandReader reader, Interpreter interpreter)
    {
        try
        {
            while (!interpreter.HasExited && reader.Read())
            {
                if (reader.Fault is null && Words.IsCheck(reader.Head))
                {
                    List<(string, Formula)> assumptions = CheckCommands.ReadAssumptions(interpreter.Context, out CommandException? refusal);
                    return refusal is null ? Collect(interpreter.Context, assumptions) : throw refusal;
                }

                if (interpreter.Execute() is { } error && (reader.Fault is not null || !IsHarmless(reader.Head)))
                {
                    throw error;
                }

                if (interpreter.Context.Stack.IsIncomplete)
                {
                    throw new CommandException(0, $"{reader.Excerpt(0)} is not supported");
                }
            }

            return null;
        }
        catch (CommandException error)
        {
            throw new ScriptException($"{reader.Locate(error.Offset)}: {error.Message}");
        }
    }

    private static bool IsHarmless(Word? command) =>
        command is (>= Word.GetAssertions and <= Word.GetValue) or Word.SetOption or Word.SetInfo or Word.Echo or Word.Eval or Word.GetObjectives;

    private static LoadedScript Collect(ScriptContext context, List<(string Text, Formula Formula)> assumptions)
    {
        SymbolTable symbols = context.Reader.Symbols;
        Session session = context.Stack.Prepare();
        Formula[] assumed = [.. context.Stack.Tracked.Select(named => named.Formula), .. assumptions.Select(assumption => assumption.Formula)];
        if (session.Expand(assumed, new Budget()) is { } open)
        {
            throw new ScriptException(context.Elaborator.Origins.Refusal(open, "it is not a difference constraint, and only a search can tell its cases apart")!);
        }

        return new LoadedScript(
            context.Terms.Store,
            [.. session.Assertions, .. assumed],
            [.. context.Signature.Constants.Select(constant => new DeclaredConstant(symbols[constant.Symbol], symbols.Quote(constant.Symbol), constant.Variable))],
            context.Logic,
            context.Status)
        {
            HasObjectives = context.Stack.Goals.Count > 0,
        };
    }
}
