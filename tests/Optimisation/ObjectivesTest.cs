using System.Text.RegularExpressions;
using DlSmt.Frontend;
using DlSmt.Frontend.Commands;
using DlSmt.Tests.Frontend;
using DlSmt.Tests.Search;
using DlSmt.Theory.Engines;

namespace DlSmt.Tests.Optimisation;

/// <summary>Scripts over four variables from 0 to 4, whose every assignment is tried.</summary>
public sealed partial class ObjectivesTest
{
    private const int Size = 4;

    private static readonly int[][] Assignments = [.. Enumerable.Range(0, 625).Select(code => new[] { code % 5, code / 5 % 5, code / 25 % 5, code / 125 })];

    [Theory]
    [InlineData("lex")]
    [InlineData("box")]
    [InlineData("pareto")]
    public void Optima_MatchBruteForce(string priority)
    {
        var statistics = new Statistics();
        SearchChecks.ForSeeds(200, random =>
        {
            (string problem, int[][] points, int[] signs) = Draw(random, priority == "pareto" ? 2 : random.Next(1, 4));
            int[][] front = [.. points.Where(point => !points.Any(other => other.Zip(point).All(pair => pair.First <= pair.Second) && !other.SequenceEqual(point))).DistinctBy(Key)];
            string question = "(check-sat)(get-objectives)" + Script.Each(signs.Length, index => $"(eval g{index})");
            string script = $"(set-option :opt.priority {priority}){problem}{Script.Repeat(question, priority == "pareto" ? front.Length : 1)}(check-sat)";
            string replies = Script.Run(script, new ScriptOptions { EngineOptions = SearchChecks.RandomOptions(random, statistics) });
            int[][] Read(Regex pattern) => [.. pattern.Matches(replies).Select(Parse).Chunk(signs.Length).Select(point => point.Zip(signs, (value, sign) => value * sign).ToArray())];
            (int[][] claimed, int[][] attained) = (Read(Claim()), Read(Value()));
            int[][] expected = points.Length == 0 ? [] : priority switch
            {
                "lex" => [points.MinBy(Key)!],
                "box" => [[.. signs.Select((_, index) => points.Min(point => point[index]))]],
                _ => front,
            };
            claimed.Select(Key).Order().ShouldBe(expected.Select(Key).Order(), script);
            attained.Select(point => priority == "box" ? point[0] : Key(point)).ShouldBe(claimed.Select(point => priority == "box" ? point[0] : Key(point)), script);
            replies.ShouldEndWith(priority == "pareto" || points.Length == 0 ? "unsat\n" : "\nsat\n", customMessage: script);
        });
        statistics.ShouldHaveCounted("checked-flows");
    }

    /// <summary>A check is interrupted after each report in turn, as a time limit might.</summary>
    [Fact]
    public void Intervals_AtEveryStop_HoldTheOptimum()
    {
        var statistics = new Statistics();
        SearchChecks.ForSeeds(150, random =>
        {
            (string problem, int[][] points, int[] signs) = Draw(random, 1);
            EngineOptions options = SearchChecks.RandomOptions(random, statistics) with { Threads = 1 };
            for (int stop = 1; stop < 8 && points.Length > 0; stop++)
            {
                using var output = new StringWriter();
                (int reports, ScriptRunner? runner) = (0, null);
                void Log(string line) => _ = line.StartsWith("objective", StringComparison.Ordinal) && ++reports == stop && runner!.Interrupt();
                runner = new ScriptRunner(new ScriptOptions { EngineOptions = options with { Log = Log } }, output, TextWriter.Null);
                runner.Run(new MemoryStream(System.Text.Encoding.ASCII.GetBytes($"{problem}(check-sat)(get-objectives)(eval g0)")));
                if (Interval().Match(output.ToString()) is { Success: true } interval)
                {
                    int[] ends = [.. interval.Groups["end"].Captures.Select(end => end.Value == "oo" ? 999 : end.Value.Contains('*', StringComparison.Ordinal) ? -999 : Parse(end))];
                    (signs[0] * points.Min(point => point[0])).ShouldBeInRange(ends[0], ends[1], problem);
                    Parse(Value().Match(output.ToString())).ShouldBe(ends[signs[0] > 0 ? 1 : 0], problem);
                    statistics.Add("intervals");
                }
            }
        });
        statistics.ShouldHaveCounted("intervals");
    }

    [Theory]
    [InlineData("(assert (and (> a 1) (>= b (+ a 0.5)))) (minimize (+ (* 2 a) b))", "(+ (/ 7.0 2.0) epsilon)")]
    [InlineData("(assert (and (>= a 1) (> b 0) (<= b 3))) (maximize (- (/ b 2) (* 3 a)))", "(- (/ 3.0 2.0))")]
    [InlineData("(assert (or (< a b 1) (< b 0 a 0.5))) (maximize (+ a b))", "(+ 2.0 (* (- 1.0) epsilon))")]
    [InlineData("(assert (and (<= a b) (>= n 0))) (minimize (+ n (- b (* 2 a))))", "(* (- 1) oo)")]
    [InlineData("(assert (and (> n 0) (>= a 0.25))) (minimize (+ n a (abs (- b 7))))", "(/ 5.0 4.0)")]
    public void RealSums_AreExact(string commands, string optimum) =>
        Script.Run($"(declare-const a Real)(declare-const b Real)(declare-const n Int){commands}(check-sat)(get-objectives)").ShouldEndWith($" {optimum})\n)\n");

    /// <summary>Shops large enough for near misses and neighbourhoods, against the search without either.</summary>
    [Fact]
    public void Shops_HaveTheOptimaOfThePlainSearch()
    {
        var statistics = new Statistics();
        SearchChecks.ForSeeds(40, random =>
        {
            const int Jobs = 4, Steps = 3;
            int[] lengths = [.. Enumerable.Range(0, Jobs * Steps).Select(_ => random.Next(1, 20))];
            int[] machines = [.. Enumerable.Range(0, Jobs).SelectMany(_ => Enumerable.Range(0, Steps).OrderBy(_ => random.Next()))];
            string End(int task) => $"(+ s{task} {lengths[task]})";
            string script = "(declare-const last Int)" + Script.Each(lengths.Length, task => $"(declare-const s{task} Int)(assert (<= {(task % Steps == 0 ? "0" : End(task - 1))} s{task}))(assert (<= {End(task)} last))"
                + Script.Each(task, other => machines[other] == machines[task] ? $"(assert (or (<= {End(task)} s{other}) (<= {End(other)} s{task})))" : ""))
                + $"(minimize {(random.Next(2) == 0 ? "last" : $"(+{Script.Each(Jobs, job => $" (* {job + 1} s{(job * Steps) + Steps - 1})")})")})(check-sat)(get-objectives)";
            EngineOptions options = SearchChecks.Leading(StrategyKind.Neighbourhoods, statistics) with { Disabled = random.Next(2) == 0 ? Technique.TabuSearch : Technique.None };
            Script.Run(script, new ScriptOptions { EngineOptions = options }).ShouldBe(Script.Run(script, new ScriptOptions { EngineOptions = new EngineOptions { Disabled = SearchChecks.AllTechniques } }), script);
        });
        statistics.ShouldHaveCounted("neighbourhoods", "neighbourhoods-won", "tabu-searches");
    }

    private static long Key(int[] point) => point.Aggregate(0L, (key, value) => (key * 2000) + value);

    private static int Parse(Capture number) => (int)Math.Clamp(double.Parse(NotInNumber().Replace(number.Value, ""), System.Globalization.CultureInfo.InvariantCulture), -999, 999);

    /// <summary>A script, the objectives' values in each of its models, and the signs that made them all minima.</summary>
    private static (string Script, int[][] Points, int[] Signs) Draw(Random random, int objectives)
    {
        (string Text, Func<int[], bool> Holds)[] clauses = [.. Enumerable.Range(0, random.Next(1, 7)).Select(_ => (Atom(random), Atom(random)))
            .Select(pair => ($"(or {pair.Item1.Text} {pair.Item2.Text})", (Func<int[], bool>)(at => pair.Item1.Holds(at) || pair.Item2.Holds(at))))];
        (string Text, Func<int[], int> Value)[] goals = [.. Enumerable.Range(0, objectives).Select(_ => Sum(random))];
        int[] signs = [.. goals.Select(_ => (2 * random.Next(2)) - 1)];
        string script = Script.Each(Size, index => $"(declare-const x{index} Int)(assert (<= 0 x{index} 4))") + string.Concat(clauses.Select(clause => $"(assert {clause.Text})"))
            + Script.Each(objectives, index => $"(define-fun g{index} () Int {goals[index].Text})({(signs[index] > 0 ? "minimize" : "maximize")} g{index})");
        return (script, [.. Assignments.Where(at => clauses.All(clause => clause.Holds(at))).Select(at => goals.Zip(signs, (goal, sign) => sign * goal.Value(at)).ToArray())], signs);
    }

    private static (string Text, Func<int[], bool> Holds) Atom(Random random) =>
        (random.Next(Size), random.Next(Size), random.Next(-3, 2)) is var (a, b, c) && a == b ? ($"(= x{a} {c + 3})", at => at[a] == c + 3) : ($"(<= (- x{a} x{b}) {c})", at => at[a] - at[b] <= c);

    private static (string Text, Func<int[], int> Value) Sum(Random random)
    {
        int kind = random.Next(3) == 0 ? random.Next(7) : -1;
        ((string Text, Func<int[], int> Value) Term, int Weight)[] summands = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => (Summand(random, kind < 0 ? random.Next(7) : kind), random.Next(-3, 6)))];
        return ($"(+ 1 {string.Join(' ', summands.Select(summand => $"(* {summand.Weight} {summand.Term.Text})"))})", at => 1 + summands.Sum(summand => summand.Weight * summand.Term.Value(at)));
    }

    private static (string Text, Func<int[], int> Value) Summand(Random random, int kind)
    {
        (int a, int b, (string test, Func<int[], bool> holds)) = (random.Next(Size), random.Next(Size), Atom(random));
        return kind switch
        {
            0 => ($"(- x{a} x{b})", at => at[a] - at[b]),
            1 => ($"(ite {test} 3 1)", at => holds(at) ? 3 : 1),
            2 => ($"(ite (< x{a} x{b}) x{b} x{a})", at => Math.Max(at[a], at[b])),
            3 => ($"(ite (< x{a} 3) (- 3 x{a}) 0)", at => Math.Max(3 - at[a], 0)),
            4 => ($"(abs (- x{a} x{b} 1))", at => Math.Abs(at[a] - at[b] - 1)),
            5 => ($"(ite {test} (+ (* 2 x{a}) 1) (ite (> x{a} x{b}) x{b} x{a}))", at => holds(at) ? (2 * at[a]) + 1 : Math.Min(at[a], at[b])),
            _ => ($"x{a}", at => at[a]),
        };
    }

    [GeneratedRegex(@"(?<=^ \(g\d ).*(?=\)$)", RegexOptions.Multiline)]
    private static partial Regex Claim();

    [GeneratedRegex(@"^(\d+|\(- \d+\))$", RegexOptions.Multiline)]
    private static partial Regex Value();

    [GeneratedRegex(@"interval( (?<end>\d+|oo|\(- \d+\)|\(\* \(- 1\) oo\))){2}")]
    private static partial Regex Interval();

    [GeneratedRegex(@"[^-\d]")]
    private static partial Regex NotInNumber();
}
