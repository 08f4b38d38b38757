using DlSmt.Theory.Engines;

namespace DlSmt.Frontend.Commands;

/// <summary>Gives each piece of solving its budget, and lets another thread end that piece alone.</summary>
internal sealed class Interruption
{
    private readonly Lock gate = new();
    private CancellationTokenSource? running;

    /// <summary>Ends the whole script.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>Gives false if nothing is being solved.</summary>
    public bool Interrupt()
    {
        lock (gate)
        {
            running?.Cancel();
            return running is not null;
        }
    }

    public T Run<T>(Settings settings, Func<Budget, T> work)
    {
        using var source = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        try
        {
            Watch(source);
            return work(new Budget(settings.Timeout, settings.MemoryBytes, source.Token));
        }
        finally
        {
            Watch(null);
        }
    }

    private void Watch(CancellationTokenSource? source)
    {
        lock (gate)
        {
            running = source;
        }
    }
}
