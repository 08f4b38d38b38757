using System.CommandLine;
using DlSmt.Cli.Common;
using DlSmt.Frontend;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cli.Analyze;

/// <summary>The problem at the first check of a script, with a name for each variable.</summary>
internal sealed class ProblemFile
{
    private readonly Dictionary<Variable, string> names;

    public ProblemFile(string path)
    {
        LoadedScript script = InputFile.Read(path == "-" ? null : path, ScriptLoader.Load);
        Problem = new Problem(script.Store, script.Assertions);
        names = script.Constants.ToDictionary(constant => constant.Variable, constant => constant.Spelling);
    }

    public Problem Problem { get; }

    public static Argument<string> Argument() => new("file") { Description = "An SMT-LIB script, read up to its first check; - is standard input" };

    /// <summary>Variables that stand for an exists or an ite have no symbol. SMT-LIB leaves names with @ to the solver.</summary>
    public string NameOf(Variable variable) => variable.IsZero ? "0" : names.GetValueOrDefault(variable) ?? $"@{variable.Index}";
}
