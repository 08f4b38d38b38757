using DlSmt.Cnf.Certificates;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Treewidth;
using DlSmt.Tests.Support;
using DlSmt.Theory.Cd;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Engines;

/// <summary>ListCert against the paper's own method, which tries all of CD(n,k)^n.</summary>
public sealed class CertificatesTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ListCert_ListsEachCertificateOnce(bool byCells)
    {
        int listed = 0;
        Seeded.ForAll(new Shape(3, 3, 1, 0.8).Instances, 150, instance =>
        {
            var meter = new Meter(new Budget());
            ClauseSet clauses = ClauseSet.Read(instance.Problem, meter)!;
            SimpleConstraint[][] found = [.. byCells ? ListCert.ByCells(clauses, instance.Store, meter) : ListCert.ByDisjuncts(clauses, meter)];
            List<Rational[]> solutions = Solutions(clauses);
            found.Length.ShouldBe(solutions.Select(point => byCells ? CellsOf(point, clauses.K) : DisjunctsOf(point, clauses)).Distinct().Count());
            found.All(certificate => solutions.Exists(point => Array.TrueForAll(certificate, simple => simple.Interval.Contains(point[simple.Left] - point[simple.Right])))).ShouldBeTrue();
            found.Select(certificate => string.Concat(certificate)).ShouldBeUnique();
            listed += found.Length;
        });
        listed.ShouldBeGreaterThan(150);
    }

    private static string CellsOf(Rational[] point, Rational k) => string.Concat(from a in point from b in point select Interval.CellOf(a - b, k));

    private static string DisjunctsOf(Rational[] point, ClauseSet clauses) =>
        string.Concat(
            from clause in clauses.Clauses
            from literal in clause
            from interval in literal.Set.Intervals.ToArray()
            select interval.Contains(point[literal.Left] - point[literal.Right]) ? '1' : '0');

    /// <summary>Those with a value below 1, which loses only translates.</summary>
    private static List<Rational[]> Solutions(ClauseSet clauses)
    {
        CompactDomain domain = RecordProgramme.DomainOf(clauses);
        Rational[] points = [.. Enumerable.Range(0, (int)domain.Size.Numerator).Select(index => domain.PointAt(index))];
        IEnumerable<Rational[]> assignments = [[]];
        for (int i = 0; i < clauses.Variables.Length; i++)
        {
            assignments = assignments.SelectMany(prefix => points.Select(point => (Rational[])[.. prefix, point]));
        }

        return [.. assignments.Where(point => (point.Length == 0 || point.Min() < 1)
            && clauses.Clauses.TrueForAll(clause => Array.Exists(clause, literal => literal.Set.Contains(point[literal.Left] - point[literal.Right]))))];
    }
}
