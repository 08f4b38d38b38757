using System.Globalization;
using System.Text;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Engines;

/// <summary>A problem under construction, with short ways to write its atoms.</summary>
internal sealed class Instance
{
    public FormulaStore Store { get; init; } = new();

    public List<Formula> Assertions { get; init; } = [];

    public Problem Problem => new(Store, Assertions);

    public Variable[] Declare(int count, Sort sort) => [.. Enumerable.Range(0, count).Select(_ => Store.NewVariable(sort))];

    public void Assert(params Formula[] alternatives) => Assertions.Add(Store.Or(alternatives));

    /// <summary>later - earlier &gt;= gap.</summary>
    public Formula Precedes(Variable earlier, Variable later, Rational gap) => Store.AtMost(earlier, later, -gap);

    /// <summary>The session evaluates every model before it answers Sat.</summary>
    public Outcome Solve(EngineKind engine, EngineOptions? options = null, Budget? budget = null) =>
        Open(engine, options ?? new EngineOptions()).Check([], budget ?? new Budget());

    public Session Open(EngineKind engine, EngineOptions options)
    {
        var session = new Session(Store, engine, options);
        Assertions.ForEach(session.Assert);
        return session;
    }

    /// <summary>As SMT-LIB declarations and assertions.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        for (int index = 2; index < Store.VariableCount; index++)
        {
            text.Append(CultureInfo.InvariantCulture, $"(declare-const v{index} {Store.SortOf(new Variable(index))})");
        }

        return text.AppendJoin('\n', Assertions.Select(assertion => $"(assert {Print(assertion)})")).ToString();
    }

    private static string Print(Rational value) =>
        value.Sign < 0 ? $"(- {Print(-value)})" : value.IsInteger ? $"{value}" : $"(/ {value.Numerator} {value.Denominator})";

    private static string Print(Variable variable) => variable.IsZero ? "0" : $"v{variable.Index}";

    private string Print(Formula formula) => formula.IsNegated ? $"(not {Print(!formula)})" : Store.KindOf(formula) switch
    {
        FormulaKind.True => "true",
        FormulaKind.Boolean => Print(Store.VariableOf(formula)),
        var kind and < FormulaKind.And when Store.AtomOf(formula) is var atom =>
            $"({(kind == FormulaKind.Equal ? "=" : "<=")} (- {Print(atom.Left)} {Print(atom.Right)}) {Print(atom.Constant)})",
        var kind => $"({kind.ToString().ToLowerInvariant()} {string.Join(' ', Store.OperandsOf(formula).ToArray().Select(Print))})",
    };
}
