using System.Runtime.ExceptionServices;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Planning;

/// <summary>Races portfolios on one part, a thread each. The first verdict cancels the rest, and all have stopped on return.</summary>
internal static class Team
{
    public static Outcome Race(IReadOnlyList<Portfolio> workers, Budget budget, long steps)
    {
        if (workers is [var only])
        {
            return Work(only, budget, steps);
        }

        using var finished = new CancellationTokenSource();
        var outcomes = new Outcome?[workers.Count];
        Exception? fault = null;
        var threads = new List<Thread>();
        try
        {
            foreach (int index in Enumerable.Range(1, workers.Count - 1))
            {
                var thread = new Thread(() => Run(index)) { IsBackground = true };
                thread.Start();
                threads.Add(thread);
            }

            Run(0);
        }
        catch (OutOfMemoryException)
        {
            finished.Cancel();
            throw;
        }
        finally
        {
            threads.ForEach(thread => thread.Join());
        }

        if (fault is not null)
        {
            ExceptionDispatchInfo.Throw(fault);
        }

        workers[0].Effort.Budget = budget;
        return Array.Find(outcomes, outcome => outcome!.Verdict != Verdict.Unknown) ?? outcomes[0]!;

        void Run(int index)
        {
            try
            {
                outcomes[index] = Work(workers[index], budget.Fork(cancellation: finished.Token), steps);
            }
            catch (Exception exception)
            {
                fault = exception;
            }

            if (outcomes[index] is not { Verdict: Verdict.Unknown })
            {
                finished.Cancel();
            }
        }
    }

    private static Outcome Work(Portfolio portfolio, Budget budget, long steps)
    {
        portfolio.Effort.Budget = budget;
        try
        {
            return portfolio.Run(steps) ?? Outcome.Stopped(StopReason.Effort);
        }
        catch (BudgetExhaustedException stop)
        {
            return Outcome.Stopped(stop.Reason);
        }
    }
}
