using DlSmt.Cli.Analyze;
using DlSmt.Cnf.Certificates;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cli.Certificates;

/// <summary>Writes a certificate as an SMT-LIB term in the script's own names and units, so that it can be asserted.</summary>
internal sealed class CertificatePrinter(ProblemFile input, ClauseSet clauses)
{
    public string Print(SimpleConstraint[] certificate) => certificate.SelectMany(Atoms).ToArray() switch
    {
        [] => "true",
        [string only] => only,
        var atoms => $"(and {string.Join(' ', atoms)})",
    };

    private static string Number(Rational value) =>
        value.Sign < 0 ? $"(- {Number(-value)})" : value.IsInteger ? $"{value}" : $"(/ {(Rational)value.Numerator} {(Rational)value.Denominator})";

    private IEnumerable<string> Atoms(SimpleConstraint constraint)
    {
        (Variable left, Variable right) = (clauses.Variables[constraint.Left], clauses.Variables[constraint.Right]);
        Sort sort = input.Problem.Store.SortOf(left);
        if (sort == Sort.Bool)
        {
            return [constraint.Interval.Contains(Rational.Zero) ? $"(not {input.NameOf(left)})" : input.NameOf(left)];
        }

        (Endpoint low, Endpoint high) = constraint.Interval;
        string difference = right.IsZero ? input.NameOf(left) : $"(- {input.NameOf(left)} {input.NameOf(right)})";
        string[] Compare(string relation, Endpoint end) =>
            end.IsFinite ? [$"({relation} {difference} {Number(sort == Sort.Real ? end.Value / clauses.Scale : end.Value)})"] : [];
        return low == high ? Compare("=", low) : [.. Compare(low.IsClosed ? ">=" : ">", low), .. Compare(high.IsClosed ? "<=" : "<", high)];
    }
}
