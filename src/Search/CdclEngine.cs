using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Clause learning modulo difference constraints, over a stack of assertions, on one thread or several.</summary>
internal sealed class CdclEngine(FormulaStore store, EngineOptions options)
{
    private readonly AssertionStack stack = new();
    private readonly ClauseExchange? exchange = options.Threads > 1 && options.Uses(Technique.ClauseSharing) ? new() : null;
    private readonly List<Worker> workers = [];
    private Question? open;
    private Model? lastModel;

    public void Assert(Formula formula) => stack.Assert(formula);

    public void Push() => stack.Push();

    public void Pop()
    {
        stack.Pop();
        workers.ForEach(worker => worker.OnPop());
    }

    /// <summary>
    /// Decides the assertions with the assumptions. After <paramref name="effort"/> steps (roughly nanoseconds) the
    /// answer is Unknown for Effort, and a later call resumes. A spent budget gives Unknown too, never an exception.
    /// </summary>
    public Outcome Check(IReadOnlyList<Formula> assumptions, Budget budget, long effort = long.MaxValue)
    {
        Question question = open?.Is(stack.Version, assumptions) == true ? open : new Question(stack.Version, [.. assumptions]) { Hint = lastModel };

        // Other threads join only after the head start, so that easy checks do not pay for them.
        Hire(1);
        Outcome outcome = workers[0].Check(question, budget, effort, headStartOnly: options.Threads > 1);
        if (options.Threads > 1 && outcome.Reason == StopReason.Effort)
        {
            Hire(options.Threads);
            outcome = Team.Race(workers, question, budget, effort);
        }

        open = outcome.Verdict == Verdict.Unknown ? question : null;
        lastModel = outcome.Model ?? lastModel;
        return outcome;
    }

    private void Hire(int count)
    {
        for (int index = workers.Count; index < count; index++)
        {
            Bias bias = options.Threads == 1 ? Bias.Neither : index % 2 == 0 ? Bias.Refutation : Bias.Model;
            workers.Add(new Worker(store, stack, index == 0 ? options : options with { Seed = options.Seed + index, Log = null }, bias, exchange));
        }
    }
}
