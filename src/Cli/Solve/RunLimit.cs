using System.Text;
using DlSmt.Cli.Common;
using DlSmt.Frontend.Files;

namespace DlSmt.Cli.Solve;

/// <summary>Z3's -T: when the time is up, prints timeout and ends the run, even if it is waiting for input.</summary>
internal sealed class RunLimit : IDisposable
{
    private readonly CancellationTokenSource expiry = new();
    private readonly Terminal terminal;
    private readonly Timer timer;
    private readonly Lock gate = new();
    private bool closed;

    public RunLimit(TimeSpan time, Terminal terminal)
    {
        this.terminal = terminal;
        Output = new WholeReplies(this);
        timer = new Timer(_ => Expire(), null, (long)Math.Min(time.TotalMilliseconds, uint.MaxValue - 1), Timeout.Infinite);
    }

    /// <summary>Passes on each reply whole, and none after the timeout.</summary>
    public TextWriter Output { get; }

    public CancellationToken Token => expiry.Token;

    public void Dispose()
    {
        lock (gate)
        {
            closed = true;
            timer.Dispose();
            expiry.Dispose();
        }
    }

    private void Expire()
    {
        lock (gate)
        {
            if (closed)
            {
                return;
            }

            try
            {
                Send(new StringBuilder("timeout\n"));
            }
            catch (UnwritableOutputException)
            {
                // Nobody is reading, and the run must end all the same.
            }

            if (terminal.OwnsProcess)
            {
                Environment.Exit(ExitCode.Success);
            }

            closed = true;
            expiry.Cancel();
        }
    }

    private void Send(StringBuilder reply)
    {
        lock (gate)
        {
            if (!closed)
            {
                terminal.Output.Write(reply);
                terminal.Output.Flush();
            }
        }
    }

    private sealed class WholeReplies(RunLimit limit) : StringWriter(System.Globalization.CultureInfo.InvariantCulture)
    {
        public override void Flush()
        {
            limit.Send(GetStringBuilder());
            GetStringBuilder().Clear();
        }
    }
}
