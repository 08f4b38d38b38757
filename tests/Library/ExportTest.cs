using System.Text.RegularExpressions;
using DlSmt.Solver.Api.Export;
using DlSmt.Tests.Support;

namespace DlSmt.Tests.Library;

public sealed partial class ExportTest : IDisposable
{
    private static readonly string[] Names =
    [
        "x", "x", "x_1", "", " ", "a b", "a|b", "a\\b", "a_b", "true", "not", "and", "ite", "-", "<=", "distinct", "to_real", "let", "as", "_", "!", "assert", "Int",
        "1", "-5", "1.5", "#x1", ":named", "@x", ".x", "(", "\"", ";", "a\nb", "\0", "größe", "\ud800", "formula", "term", "choice", "max", "soft", "minimize", "oo", "pi", "bvadd", "k!0",
    ];

    private readonly Z3Process z3 = new();

    public void Dispose() => z3.Dispose();

    [Fact]
    public void RandomProblems_GetTheSameAnswers_FromZ3AndFromTheScript()
    {
        for (int seed = 0; seed < 100 * Seeded.Scale; seed++)
        {
            string[] names = new Random(seed).GetItems(Names, 9);
            (var problem, var solver) = (new RandomProblem(seed, names), new DlSolver());
            solver.Assert(problem.Claim(2).Expr, problem.Claim().Expr.Named(names[5]));
            int objectives = Enumerable.Range(0, problem.Next(3)).Select(index => problem.AddObjective(solver, names[6 + index])).ToList().Count;
            var options = new DlCheckOptions { Assumptions = [problem.Claim().Expr], IndependentObjectives = objectives > 1 && problem.Next(2) == 0 };
            ShouldAgree(solver, options);
        }
    }

    [Fact]
    public void WithoutCounts_EveryProblemIsInQfIdl()
    {
        for (int seed = 0; seed < 30 * Seeded.Scale; seed++)
        {
            Claim[] claims = new RandomProblem(seed).Claims(3, depth: 2);
            string script = new ScriptWriter([.. claims.Select(claim => claim.Expr)], [], keepsCounts: false).Write();
            script.ShouldStartWith("(set-logic QF_IDL)");
            script.ShouldNotContain("(+ ");
            AskZ3(script).ShouldBe(RandomProblem.Points.Any(point => claims.All(claim => claim.Holds(point))) ? "sat\n" : "unsat\n", script);
        }
    }

    [Fact]
    public void EveryName_KeepsItsOwnVariable()
    {
        var solver = new DlSolver();
        NumExpr[] variables = [.. Names.Select(name => Expr.IntVar(name, 1, Names.Length))];
        solver.Assert(Expr.Distinct(variables), Expr.All(variables.Zip(variables.Skip(1), (one, next) => one <= next)), Expr.All(Names.Select(Expr.BoolVar)));
        solver.Minimize(variables[^1]);
        ShouldAgree(solver).ShouldBe($"sat {Names.Length}");
    }

    [Fact]
    public void RealsFractionsAndLargeDistincts_AreWritten()
    {
        var solver = new DlSolver();
        NumExpr r = Expr.RealVar("r", -2, 2), s = Expr.RealVar("s"), x = Expr.IntVar("x", 0, 3);
        solver.Assert(3 * (s - r) >= 1, s < 5);
        solver.ToSmtLib().ShouldStartWith("(set-logic QF_RDL)");
        ShouldAgree(solver).ShouldBe("sat");
        ShouldAgree(solver, new() { Assumptions = [3 * s < -5] }).ShouldBe("unsat");
        solver.Minimize(s);
        ShouldAgree(solver).ShouldBe("sat -5/3");
        solver.AssertSoft(r > 0, 0.5m);
        solver.Maximize(s + (0.25m * x) + Expr.If(x > 2, -r, x));
        ShouldAgree(solver).ShouldBe("sat -5/3 1/2 13/12");

        var apart = new DlSolver();
        apart.Assert(Expr.Distinct([x + 1, x, .. Enumerable.Range(0, 30).Select(index => (NumExpr)(index + 3))]));
        apart.Maximize(x);
        ShouldAgree(apart).ShouldBe("sat 1");
    }

    [Fact]
    public void SharedAndDeepExpressions_StayLinearAndFlat()
    {
        const int Depth = 10_000;
        NumExpr x = Expr.IntVar("x", 0, 1), term = x;
        BoolExpr p = Expr.BoolVar("p"), q = Expr.BoolVar("q"), shared = p, deep = p;
        for (int i = 0; i < Depth; i++)
        {
            deep = i % 2 == 0 ? deep & q : deep | (x > 0);
            (shared, term) = i < 60 ? ((shared & q) | (shared ^ (x > 0)), Expr.If(Expr.BoolVar("more"), term + 1, term)) : (shared, term);
        }

        var solver = new DlSolver();
        solver.Assert(shared, deep, !q, x == 0);
        solver.Minimize(term);
        string script = solver.ToSmtLib();
        script.Length.ShouldBeLessThan(30 * Depth);
        script.Split('\n').Max(line => line.Length).ShouldBeLessThan(2000);
        ShouldAgree(solver).ShouldBe("unsat");
    }

    /// <summary>Such as "sat 3 -1/2".</summary>
    private static string Summary(string replies)
    {
        IEnumerable<string> optima = Optimum().Matches(replies).Select(match => Digits().Matches(match.Groups[1].Value).Select(digits => digits.Groups[1].Value).ToArray() is var parts
            ? $"{(match.Groups[1].Value.Contains('-') ? "-" : "")}{string.Join('/', parts)}" : "");
        return replies.StartsWith("unsat\n", StringComparison.Ordinal) ? "unsat" : string.Join(' ', [replies.Split('\n')[0], .. optima]);
    }

    [GeneratedRegex(@" (\d[\d.]*|\(- [\d.]+\)|\(/ [\d.]+ [\d.]+\)|\(- \(/ [\d.]+ [\d.]+\)\)|\(/ \(- [\d.]+\) [\d.]+\))\)\n(?= \(|\)\n)")]
    private static partial Regex Optimum();

    [GeneratedRegex(@"(\d+)(\.0)?")]
    private static partial Regex Digits();

    private string ShouldAgree(DlSolver solver, DlCheckOptions? options = null)
    {
        (string script, DlResult result) = (solver.ToSmtLib(options), solver.Check(options ?? new()));
        string expected = result.HasModel ? string.Join(' ', ["sat", .. result.Objectives.Select(optimum => $"{optimum}")]) : "unsat";
        Summary(AskZ3(script)).ShouldBe(expected, script);
        Summary(new DlScript().Run(script)).ShouldBe(expected, script);
        return expected;
    }

    // A logic can be set only at the start, and the priority outlasts a reset.
    private string AskZ3(string script) => z3.Run($"(reset)(set-option :opt.priority lex){script}(push)");
}
