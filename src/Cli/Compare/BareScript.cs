using DlSmt.Cli.Common;
using DlSmt.Frontend;
using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Engines;

namespace DlSmt.Cli.Compare;

/// <summary>
/// A script without its status, its questions and its output settings. Every solver gets this text, so none sees the answer,
/// each prints verdicts and errors alone, and one that cannot read the file's encoding or name still takes part.
/// </summary>
internal sealed class BareScript
{
    private readonly List<(string Text, bool IsCheck, bool IsReset)> commands = [];
    private readonly List<Verdict> status = [];

    /// <exception cref="ScriptException">The syntax is wrong.</exception>
    public BareScript(Stream input)
    {
        var reader = new CommandReader(input);
        Verdict expected = Verdict.Unknown;
        while (reader.Read() && reader.Head != Word.Exit)
        {
            if (reader.Fault is { } fault)
            {
                throw new ScriptException($"{reader.Locate(fault.Offset)}: {fault.Message}");
            }

            string? keyword = reader.Tree.Count > 3 && reader.Tree[2].Kind == NodeKind.Keyword ? reader.ContentOf(2) : null;
            bool isCheck = Words.IsCheck(reader.Head);
            if (isCheck)
            {
                status.Add(expected);
                expected = Verdict.Unknown;
            }

            if (reader.Head == Word.SetInfo && keyword == ":status")
            {
                expected = SolverReplies.VerdictOf(reader.ContentOf(3)) ?? Verdict.Unknown;
            }
            else if (IsKept(reader.Head, keyword))
            {
                commands.Add((reader.TextOf(0), isCheck, reader.Head == Word.Reset));
            }
        }
    }

    /// <summary>What the file says of each of its checks.</summary>
    public IReadOnlyList<Verdict> Status => status;

    /// <param name="path">The file to make.</param>
    /// <param name="questions">If given, models are switched on, and each check is followed by its question, if it has one.</param>
    public void Write(string path, Func<int, string?>? questions = null)
    {
        using StreamWriter output = OutputFile.CreateText(path);
        (int check, bool isFresh) = (0, true);
        foreach ((string text, bool isCheck, bool isReset) in commands)
        {
            if (isFresh && questions is not null)
            {
                output.WriteLine("(set-option :produce-models true)");
            }

            isFresh = isReset;
            output.WriteLine(text);
            if (isCheck && questions?.Invoke(check++) is { } question)
            {
                output.WriteLine(question);
            }
        }
    }

    private static bool IsKept(Word? command, string? keyword) => command switch
    {
        (>= Word.GetAssertions and <= Word.GetValue) or Word.GetObjectives or Word.Echo or Word.Eval or Word.SetInfo => false,
        Word.SetOption => keyword is not (":regular-output-channel" or ":diagnostic-output-channel" or ":print-success" or ":produce-models"),
        _ => true,
    };
}
