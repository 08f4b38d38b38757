using System.Globalization;
using System.Numerics;
using DlSmt.Tests.Engines;
using DlSmt.Tests.Search;
using DlSmt.Tests.Support;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Frontend;

public sealed class RandomScriptTest
{
    [Fact]
    public void VerdictsModelsAndCores_MatchBruteForce()
    {
        int[] verdicts = [0, 0];
        Seeded.ForAll(RandomScript.Generator, 300, script =>
        {
            RandomTerms terms = script.Terms;
            string box = Script.Each(RandomTerms.VariableCount, index => $"(assert (<= 0 {terms.Variable(index).Text} {(terms.IsReal ? 1 : 3)}))");
            List<Assignment> all = Assignments(terms.IsReal);
            bool IsSatisfiable(IEnumerable<(string? Name, Expression<bool> Formula)> formulas) => all.Exists(at => formulas.All(entry => entry.Formula.In(at)));

            var queries = script.Queries(box, portable: false).Select(query => (query.Text, query.InForce, IsSat: IsSatisfiable(query.InForce))).ToList();
            string text = "(set-option :produce-unsat-cores true)"
                + string.Concat(queries.Select(query => query.Text + (query.IsSat ? "(eval x0)(eval x1)(eval x2)(eval p)(eval q)" : "(get-unsat-core)")));
            var replies = new Queue<string>(Script.Run(text).Split('\n').Where(reply => !reply.Contains("unknown constant nonesuch", StringComparison.Ordinal)));
            foreach ((_, List<(string? Name, Expression<bool> Formula)> inForce, bool isSat) in queries)
            {
                verdicts[isSat ? 1 : 0]++;
                replies.Dequeue().ShouldBe(isSat ? "sat" : "unsat", text);
                if (isSat)
                {
                    var model = new Assignment([.. terms.Bases.Select(origin => Parse(replies.Dequeue()) - origin)], bool.Parse(replies.Dequeue()), bool.Parse(replies.Dequeue()));
                    inForce.TrueForAll(entry => entry.Formula.In(model)).ShouldBeTrue(text);
                    continue;
                }

                string[] core = replies.Dequeue().Trim('(', ')').Split(' ', StringSplitOptions.RemoveEmptyEntries);
                var kept = inForce.FindAll(entry => entry.Name is null || core.Contains(entry.Name));
                IsSatisfiable(kept).ShouldBeFalse(text);
                core.All(member => IsSatisfiable(kept.Where(entry => entry.Name != member))).ShouldBeTrue($"the core is not minimal:\n{text}");
            }
        });
        verdicts.Min().ShouldBeGreaterThan(verdicts.Sum() / 5);
    }

    [Z3BatchTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Verdicts_MatchZ3WithoutBounds(bool isStudied)
    {
        using var z3 = new Z3Process();
        Seeded.ForAll(RandomScript.Generator, 120, script =>
        {
            var queries = script.Queries("", portable: true).ToList();
            string text = string.Concat(queries.Select(query => query.Text));
            Script.Run(text, new() { EngineOptions = isStudied ? SearchChecks.Leading(StrategyKind.Lean, new Statistics()) : Script.Checked.EngineOptions }).ShouldBe(z3.Run(text), text);
        });
    }

    // With whole constants, three variables and zero, quarters reach every order type of fractional parts.
    private static List<Assignment> Assignments(bool isReal)
    {
        Rational[] values = [.. Enumerable.Range(0, isReal ? 5 : 4).Select(step => Rational.Of(step, isReal ? 4 : 1))];
        return [.. from a in values from b in values from c in values from flags in Enumerable.Range(0, 4) select new Assignment([a, b, c], flags < 2, flags % 2 == 0)];
    }

    private static Rational Parse(string value) =>
        value.StartsWith("(- ", StringComparison.Ordinal) ? -Parse(value[3..^1])
        : value.Split(' ') is ["(/", var top, var bottom] ? Parse(top) / Parse(bottom[..^1])
        : BigInteger.Parse(value.Split('.')[0], CultureInfo.InvariantCulture);
}
