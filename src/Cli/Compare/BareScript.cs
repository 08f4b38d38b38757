using DlSmt.Cli.Common;
using DlSmt.Frontend;
using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Optimisation;
using DlSmt.Theory.Engines;

namespace DlSmt.Cli.Compare;

/// <summary>
/// A script without its status, its questions and its output settings. Every solver gets this text, so none sees the answer,
/// each prints only what it is asked, and one that cannot read the file's encoding or name still takes part.
/// </summary>
internal sealed class BareScript
{
    private readonly List<(string Text, bool IsCheck, bool IsReset)> commands = [];
    private readonly List<Verdict> status = [];
    private readonly List<string?> priorities = [];

    /// <exception cref="ScriptException">The syntax is wrong.</exception>
    public BareScript(Stream input)
    {
        var reader = new CommandReader(input);
        Verdict expected = Verdict.Unknown;
        (bool hasObjectives, string priority) = (false, "lex");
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
                priorities.Add(hasObjectives ? priority : null);
                expected = Verdict.Unknown;
            }

            (hasObjectives, priority) = reader.Head switch
            {
                Word.Minimize or Word.Maximize or Word.AssertSoft => (true, priority),
                Word.SetOption when keyword == ":opt.priority" => (hasObjectives, reader.ContentOf(3)),
                Word.Reset => (false, "lex"),
                _ => (hasObjectives, priority),
            };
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

    /// <summary>The points of a Pareto front come in no set order, so there is nothing to compare check by check.</summary>
    public bool AsksOptima(int check) => priorities.ElementAtOrDefault(check) is not (null or "pareto");

    /// <summary>Of the optima of a check, those that the problem decides. In a lexicographic order, none follows one that is not attained.</summary>
    public List<ObjectiveValue> Decided(int check, List<ObjectiveValue> optima) =>
        priorities[check] != "box" && optima.FindIndex(optimum => !optimum.IsAttainable) is >= 0 and int last ? optima[..(last + 1)] : optima;

    /// <param name="path">The file to make.</param>
    /// <param name="producesModels">Whether to switch models on.</param>
    /// <param name="questions">What follows each check, if anything.</param>
    public void Write(string path, bool producesModels, Func<int, string?> questions)
    {
        using StreamWriter output = OutputFile.CreateText(path);
        (int check, bool isFresh) = (0, true);
        foreach ((string text, bool isCheck, bool isReset) in commands)
        {
            if (isFresh && producesModels)
            {
                output.WriteLine("(set-option :produce-models true)");
            }

            isFresh = isReset;
            output.WriteLine(text);
            if (isCheck && questions(check++) is { } question)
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
