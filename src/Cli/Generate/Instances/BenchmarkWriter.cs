using DlSmt.Theory.Formulas;

namespace DlSmt.Cli.Generate.Instances;

/// <summary>Streams one SMT-LIB benchmark, and spells its atoms as the QF_IDL and QF_RDL grammars do.</summary>
internal sealed class BenchmarkWriter(TextWriter output, Sort sort)
{
    private bool hasObjective;

    public Sort Sort => sort;

    public static string Number(long value) => value < 0 ? $"(- {-value})" : $"{value}";

    /// <summary>left - right, compared with a constant.</summary>
    public static string Difference(string left, string right, string comparison, long constant) =>
        constant == 0 ? $"({comparison} {left} {right})" : $"({comparison} (- {left} {right}) {Number(constant)})";

    /// <summary>The two closed atoms that keep left - right at least the gap away from a value.</summary>
    public static string[] Avoid(string left, string right, long value, long gap = 1) =>
        [Difference(left, right, "<=", value - gap), Difference(left, right, ">=", value + gap)];

    public void Begin(string source, bool? satisfiable)
    {
        Line("(set-info :smt-lib-version 2.6)");
        Line(sort == Sort.Int ? "(set-logic QF_IDL)" : "(set-logic QF_RDL)");
        Line($"(set-info :source |{source.Replace('|', '_').Replace('\\', '/')}|)");
        Line($"(set-info :status {satisfiable switch { true => "sat", false => "unsat", null => "unknown" }})");
    }

    public string Declare(string name)
    {
        Line($"(declare-fun {name} () {sort})");
        return name;
    }

    public string[] Declare(string prefix, int count) => [.. Enumerable.Range(0, count).Select(index => Declare($"{prefix}{index}"))];

    /// <summary>Asserts that at least one of the formulas holds.</summary>
    public void Clause(params string[] alternatives) => Line(alternatives switch
    {
        [] => "(assert false)",
        [string only] => $"(assert {only})",
        _ => $"(assert (or {string.Join(' ', alternatives)}))",
    });

    public void Require(string left, string right, string comparison, long constant = 0) => Clause(Difference(left, right, comparison, constant));

    /// <summary>Asserts that left - right is one of the values.</summary>
    public void RequireOneOf(string left, string right, IEnumerable<long> values) =>
        Clause([.. values.Select(value => Difference(left, right, "=", value))]);

    public void Minimize(string term)
    {
        Line($"(minimize {term})");
        hasObjective = true;
    }

    public void End()
    {
        Line("(check-sat)");
        if (hasObjective)
        {
            Line("(get-objectives)");
        }

        Line("(exit)");
        output.Flush();
    }

    private void Line(string text) => output.Write(text + "\n");
}
