using System.Text;
using DlSmt.Frontend.Files;

namespace DlSmt.Frontend.Commands;

/// <summary>The regular and diagnostic channels. Every line ends in a line feed and is flushed.</summary>
internal sealed class Replies(TextWriter standardOutput, TextWriter standardError, bool allowFiles) : IDisposable
{
    private readonly Dictionary<string, TextWriter> files = [];

    public string RegularChannel { get; private set; } = "stdout";

    public string DiagnosticChannel { get; private set; } = "stderr";

    /// <summary>Where a long reply is written piece by piece, before <see cref="Reply"/> ends it.</summary>
    public TextWriter Regular => Find(RegularChannel);

    /// <summary>Whether the current command has had a reply.</summary>
    public bool HasReplied { get; set; }

    public int ErrorCount { get; private set; }

    public static string Quote(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public void Reply(string text)
    {
        HasReplied = true;
        WriteLine(Regular, text);
    }

    /// <summary>Reports and counts an error.</summary>
    /// <param name="isReplyComplete">False if a verdict follows, which a client must get in the same read.</param>
    public void Error(string message, bool isReplyComplete = true)
    {
        (HasReplied, ErrorCount) = (true, ErrorCount + 1);
        Regular.Write($"(error {Quote(message.ReplaceLineEndings(" "))})\n");
        if (isReplyComplete)
        {
            Regular.Flush();
        }
    }

    /// <summary>Safe to call from several threads.</summary>
    public void Comment(string text)
    {
        lock (files)
        {
            WriteLine(Find(DiagnosticChannel), "; " + text.ReplaceLineEndings(" "));
        }
    }

    /// <exception cref="ArgumentException">The channel is a file that cannot or may not be written.</exception>
    public void Redirect(bool regular, string channel)
    {
        if (channel is not ("stdout" or "stderr") && !files.ContainsKey(channel))
        {
            files[channel] = allowFiles ? Append(channel) : throw new ArgumentException("writing to files is not allowed here");
        }

        (RegularChannel, DiagnosticChannel) = regular ? (channel, DiagnosticChannel) : (RegularChannel, channel);
    }

    /// <summary>Closes the files, and goes back to the standard channels.</summary>
    public void Dispose()
    {
        (RegularChannel, DiagnosticChannel) = ("stdout", "stderr");
        foreach (TextWriter file in files.Values)
        {
            file.Dispose();
        }

        files.Clear();
    }

    private static StreamWriter Append(string path)
    {
        try
        {
            return new StreamWriter(NamedStream.OpenWrite(path, FileMode.Append), new UTF8Encoding(false));
        }
        catch (UnwritableOutputException fault)
        {
            throw new ArgumentException(fault.Message);
        }
    }

    private static void WriteLine(TextWriter writer, string text)
    {
        writer.Write(text);
        writer.Write('\n');
        writer.Flush();
    }

    private TextWriter Find(string channel) => channel switch
    {
        "stdout" => standardOutput,
        "stderr" => standardError,
        _ => files[channel],
    };
}
