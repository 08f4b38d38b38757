using System.Text;
using DlSmt.Frontend;
using DlSmt.Frontend.Commands;
using DlSmt.Frontend.Syntax;

namespace DlSmt;

/// <summary>Runs SMT-LIB 2 scripts as the dlsmt program does. Each run starts afresh, and runs on separate threads share nothing.</summary>
public sealed class DlScript(DlOptions? options = null)
{
    /// <summary>Whether a script may point an output channel at a file, and so write wherever this process can. Off by default.</summary>
    public bool AllowFileOutput { get; init; }

    /// <summary>Receives what the script sends to its diagnostic channel. By default that is discarded.</summary>
    public TextWriter Diagnostics { get; init; } = TextWriter.Null;

    /// <summary>Runs a script and gives its responses. A faulty command gives an <c>(error ...)</c> response, not an exception.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public string Run(string script, CancellationToken cancellation = default)
    {
        using var output = new StringWriter();
        Run(new MemoryStream(Encoding.UTF8.GetBytes(script)), output, cancellation);
        return output.ToString();
    }

    /// <summary>Runs each command as soon as it has arrived, and flushes its response.</summary>
    /// <returns>How many commands reported an error.</returns>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="IOException">A stream failed.</exception>
    public int Run(Stream script, TextWriter output, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(script);
        ArgumentNullException.ThrowIfNull(output);
        var settings = new ScriptOptions
        {
            EngineOptions = (options ?? new DlOptions()).ToEngineOptions(),
            Timeout = options?.Timeout,
            AllowFileOutput = AllowFileOutput,
        };
        try
        {
            return new ScriptRunner(settings, output, Diagnostics).Run(script, cancellation);
        }
        catch (UnreadableInputException fault)
        {
            throw new IOException(fault.Message, fault);
        }
    }
}
