using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using DlSmt.Cli.Common;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Treewidth;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cli.Analyze;

/// <summary>The three forms of an <see cref="Analysis"/>.</summary>
internal static class AnalysisWriter
{
    public static void WriteText(Analysis analysis, TextWriter output)
    {
        void Row(string name, object value) => output.Write($"{name,-18}{value}\n");
        string Describe(Width? width) => width is null ? "not computed: the graph is too large" : $"at least {width.AtLeast}, at most {width.AtMost}";
        ClauseSet? clauses = analysis.Clauses;
        string closed = clauses is not null && clauses.RationalK != clauses.K ? $" ({clauses.RationalK} with no strict Int bound)" : "";
        Row("n", $"{analysis.N}{(analysis.UsesZero ? " (with the zero variable)" : "")}");
        Row("Booleans", analysis.Booleans);
        Row("k", $"{analysis.K}{closed}{(analysis.Scale == 1 ? "" : $" (Real constants times {analysis.Scale})")}");
        Row("CNF", clauses is null ? "no" : clauses.IsExpanded ? "yes, once small relations are multiplied out" : "yes");
        Row(clauses is null ? "conjuncts" : "clauses", analysis.Constraints);
        Row("arity", (object?)clauses?.Arity ?? "none");
        Row("primal width", Describe(analysis.Primal));
        Row("incidence width", Describe(analysis.Incidence));
        Row("size of CD(n,k)", $"{analysis.DomainSize(integral: false)}{(analysis.IsIntegral ? $" ({analysis.DomainSize(integral: true)} over Int)" : "")}");
        Row("class", analysis.Bounds.Class);
        Row("  upper bound", analysis.Bounds.Upper);
        Row("  lower bound", analysis.Bounds.Lower);
        Row("  by treewidth", analysis.Bounds.ByTreewidth);
        Row("auto takes", analysis.Engine);
        Row("  because", analysis.Plan.Reason);
        Row("simplified", analysis.Plan.Simplified);
        foreach ((int index, PartReport part) in analysis.Plan.Parts.Index())
        {
            Row($"part {index + 1}", $"{part.Variables} {(part.Variables == 1 ? "variable" : "variables")}");
            part.Structures.DefaultIfEmpty("none").ToList().ForEach(structure => Row("  structure", structure));
            part.Steps.ForEach(step => Row("  plan", $"{step.Percent}% {step.Strategy}: {step.Reason}"));
        }
    }

    public static void WriteJson(Analysis analysis, TextWriter output)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            WriteNumber(json, "n", analysis.N);
            WriteNumber(json, "booleans", analysis.Booleans);
            WriteNumber(json, "k", analysis.K);
            WriteNumber(json, "scale", analysis.Scale);
            json.WriteBoolean("cnf", analysis.Clauses is not null);
            json.WriteBoolean("expanded", analysis.Clauses is { IsExpanded: true });
            WriteNumber(json, "constraints", analysis.Constraints);
            WriteNumber(json, "arity", analysis.Clauses?.Arity);
            WriteWidth(json, "primalWidth", analysis.Primal);
            WriteWidth(json, "incidenceWidth", analysis.Incidence);
            WriteNumber(json, "cdSize", analysis.DomainSize(integral: false));
            WriteNumber(json, "integerDomainSize", analysis.IsIntegral ? analysis.DomainSize(integral: true) : (Rational?)null);
            json.WriteString("class", analysis.Bounds.Class);
            json.WriteString("upperBound", analysis.Bounds.Upper);
            json.WriteString("lowerBound", analysis.Bounds.Lower);
            json.WriteString("byTreewidth", analysis.Bounds.ByTreewidth);
            json.WriteString("engine", analysis.Engine);
            json.WriteString("reason", analysis.Plan.Reason);
            json.WriteString("simplified", analysis.Plan.Simplified);
            WriteParts(json, analysis.Plan.Parts);
            json.WriteEndObject();
        }

        output.Write($"{Encoding.UTF8.GetString(buffer.ToArray())}\n");
    }

    /// <summary>The decomposition of the incidence graph, for Graphviz. Constraints are numbered from 1.</summary>
    public static void WriteDot(Analysis analysis, Func<Variable, string> nameOf, TextWriter output)
    {
        TreeDecomposition tree = analysis.Incidence?.Decomposition ?? throw new UsageException("the incidence graph is too large to decompose");
        string Label(int vertex) => vertex < analysis.Variables.Length
            ? nameOf(analysis.Variables[vertex]).Replace("\\", "\\\\").Replace("\"", "\\\"").ReplaceLineEndings("\\n")
            : $"#{vertex - analysis.Variables.Length + 1}";
        output.Write($"graph decomposition {{\n  label=\"incidence graph, width {tree.Width}\";\n  node [shape=box];\n");
        for (int bag = 0; bag < tree.Bags.Count; bag++)
        {
            output.Write($"  b{bag} [label=\"{string.Join(", ", tree.Bags[bag].Select(Label))}\"];\n");
            output.Write(tree.Parents[bag] < 0 ? "" : $"  b{tree.Parents[bag]} -- b{bag};\n");
        }

        output.Write("}\n");
    }

    private static void WriteParts(Utf8JsonWriter json, List<PartReport> parts)
    {
        json.WriteStartArray("parts");
        foreach (PartReport part in parts)
        {
            json.WriteStartObject();
            json.WriteNumber("variables", part.Variables);
            json.WriteStartArray("structures");
            part.Structures.ForEach(json.WriteStringValue);
            json.WriteEndArray();
            json.WriteStartArray("plan");
            foreach (PlanStep step in part.Steps)
            {
                json.WriteStartObject();
                json.WriteString("strategy", step.Strategy);
                json.WriteNumber("percent", step.Percent);
                json.WriteString("reason", step.Reason);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, Rational? whole)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(whole?.ToString() ?? "null");
    }

    private static void WriteWidth(Utf8JsonWriter json, string name, Width? width)
    {
        json.WriteStartObject(name);
        WriteNumber(json, "atLeast", width?.AtLeast);
        WriteNumber(json, "atMost", width?.AtMost);
        json.WriteEndObject();
    }
}
