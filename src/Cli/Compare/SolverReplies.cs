using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Optimisation;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cli.Compare;

/// <summary>What a solver printed for a <see cref="BareScript"/>, up to its first error.</summary>
internal sealed class SolverReplies
{
    /// <param name="output">The solver's standard output.</param>
    /// <param name="asksOptima">Whether get-objectives followed a check. An error in reply to that, as after unsat, spoils nothing.</param>
    public SolverReplies(byte[] output, Func<int, bool>? asksOptima = null)
    {
        var reader = new CommandReader(new MemoryStream(output));
        var numbers = new ReplyValues(reader);
        bool areOptimaNext = false;
        while (Error is null && reader.ReadExpression())
        {
            if (reader.IsStray)
            {
                Verdict? verdict = reader.Tree.Count == 1 ? VerdictOf(reader.TextOf(0)) : null;
                areOptimaNext = verdict is not null && asksOptima?.Invoke(Verdicts.Count) == true;
                Verdicts.AddRange(verdict is null ? [] : [verdict.Value]);
            }
            else if (areOptimaNext)
            {
                areOptimaNext = false;
                if (reader.Fault is null && Verdicts[^1] == Verdict.Sat && numbers.Optima() is [_, ..] optima)
                {
                    Optima[Verdicts.Count - 1] = optima;
                }
            }
            else if (reader.Head is not null && reader.ContentOf(1) == "error")
            {
                Error = (reader.Tree.Count > 2 && reader.Tree[2].Kind != NodeKind.List ? reader.ContentOf(2) : "error").Split('\n')[0];
            }
            else if (reader.Fault is null && numbers.Model() is { } values)
            {
                Values.TryAdd(Verdicts.Count - 1, values);
            }
        }
    }

    public List<Verdict> Verdicts { get; } = [];

    /// <summary>By check, the values in the get-value reply that followed it.</summary>
    public Dictionary<int, List<Rational>> Values { get; } = [];

    /// <summary>By satisfiable check, the optima that followed it.</summary>
    public Dictionary<int, List<ObjectiveValue>> Optima { get; } = [];

    public string? Error { get; }

    public static Verdict? VerdictOf(string word) => word switch { "sat" => Verdict.Sat, "unsat" => Verdict.Unsat, "unknown" => Verdict.Unknown, _ => null };
}
