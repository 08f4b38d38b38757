using System.CommandLine;
using DlSmt.Cli.Analyze;
using DlSmt.Cli.Common;
using DlSmt.Cnf.Certificates;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Theory.Engines;

namespace DlSmt.Cli.Certificates;

internal static class CertificatesCommand
{
    public static Command Create()
    {
        Argument<string> file = ProblemFile.Argument();
        var cells = new Option<bool>("--cells") { Description = "Give a cell for every pair of variables, as divide-conquer needs, and not the true disjuncts" };
        var limit = new Option<long?>("--limit") { Description = "Stop after this many", HelpName = "n" };
        var command = new Command("certificates", "List the certificates of a problem in CNF, one to a line") { file, cells, limit };
        command.SetAction(parsed => CommandErrors.Report(parsed, () =>
        {
            long most = parsed.GetValue(limit) is < 1 ? throw new UsageException("--limit must be at least 1") : parsed.GetValue(limit) ?? long.MaxValue;
            try
            {
                List(new ProblemFile(parsed.GetValue(file)!), parsed.GetValue(cells), most, parsed.InvocationConfiguration.Output);
                return ExitCode.Success;
            }
            catch (BudgetExhaustedException)
            {
                throw new UsageException("the problem or its list of certificates is too large for memory", ExitCode.OutOfMemory);
            }
        }));
        return command;
    }

    private static void List(ProblemFile input, bool byCells, long most, TextWriter output)
    {
        var meter = new Meter(new Budget());
        ClauseSet clauses = ClauseSet.Read(input.Problem.WithoutDistinct(meter), meter)
            ?? throw new UsageException("certificates need CNF, but the problem is a general formula", ExitCode.Error);
        var printer = new CertificatePrinter(input, clauses);
        long count = 0;
        foreach (SimpleConstraint[] certificate in byCells ? ListCert.ByCells(clauses, input.Problem.Store, meter) : ListCert.ByDisjuncts(clauses, meter))
        {
            output.Write($"{printer.Print(certificate)}\n");
            output.Flush();
            if (++count == most)
            {
                break;
            }
        }

        output.Write($"; {count} {(count == 1 ? "certificate" : "certificates")}{(count == most ? ", stopped at the limit" : "")}\n");
    }
}
