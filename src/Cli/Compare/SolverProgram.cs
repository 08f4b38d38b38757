using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Diagnostics;
using DlSmt.Cli.Common;

namespace DlSmt.Cli.Compare;

/// <summary>How a child process ended. It has no exit code if it was stopped at the time limit.</summary>
internal sealed record Transcript(byte[] Output, string Diagnostics, int? ExitCode, double Seconds);

/// <summary>A solver to start as a child process. No shell ever sees its arguments.</summary>
internal sealed record SolverProgram(string Name, string Program, IReadOnlyList<string> Arguments)
{
    private const int MostOutput = 1 << 28;
    private const int MostDiagnostics = 1 << 12;

    /// <summary>This program, whether it is native or is run by the dotnet host.</summary>
    public static SolverProgram Own(string options)
    {
        string library = Path.Combine(AppContext.BaseDirectory, "dlsmt.dll");
        string[] arguments = [.. CommandLineParser.SplitCommandLine(options)];
        string name = $"dlsmt {options}".TrimEnd();
        return Path.GetFileNameWithoutExtension(Environment.ProcessPath) != "dlsmt" && File.Exists(library)
            ? new SolverProgram(name, "dotnet", [library, .. arguments])
            : new SolverProgram(name, Environment.ProcessPath!, arguments);
    }

    /// <exception cref="UsageException">The program is not installed.</exception>
    public static SolverProgram Find(string commandLine)
    {
        if (CommandLineParser.SplitCommandLine(commandLine).ToArray() is not [string program, .. string[] arguments])
        {
            throw new UsageException("--against needs a command, such as z3");
        }

        string[] folders = Path.GetFileName(program) == program ? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator) : ["."];
        string? found = folders.Select(folder => Path.Combine(folder, program)).SelectMany(path => new[] { path, path + ".exe" }).FirstOrDefault(File.Exists);
        return found is not null
            ? new SolverProgram(commandLine, Path.GetFullPath(found), arguments)
            : throw new UsageException($"cannot find the solver '{program}': install it, or give its path to --against");
    }

    /// <exception cref="UsageException">The program cannot be started.</exception>
    public Transcript Run(string file, TimeSpan limit, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        using Process child = Start(file);
        using CancellationTokenRegistration onCancel = cancellation.Register(() => child.Kill(entireProcessTree: true));
        child.StandardInput.Close();
        var output = new CappedReader(child.StandardOutput.BaseStream, MostOutput);
        var diagnostics = new CappedReader(child.StandardError.BaseStream, MostDiagnostics);
        bool ended = child.WaitForExit(limit);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        if (!ended)
        {
            child.Kill(entireProcessTree: true);
            child.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        return new Transcript(output.Finish(), System.Text.Encoding.UTF8.GetString(diagnostics.Finish()), ended ? child.ExitCode : null, seconds);
    }

    private Process Start(string file)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(Program, [.. Arguments, file])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception error)
        {
            throw new UsageException($"cannot start the solver '{Name}': {new Win32Exception(error.NativeErrorCode).Message}");
        }
    }

    /// <summary>Drains a pipe, so that the child never blocks on it, and keeps the first bytes.</summary>
    private sealed class CappedReader
    {
        private readonly List<byte> kept = [];
        private readonly Thread thread;

        public CappedReader(Stream pipe, int most)
        {
            thread = new Thread(() => Drain(pipe, most)) { IsBackground = true };
            thread.Start();
        }

        /// <summary>Waits only briefly, since a process that the child left behind may hold the pipe open.</summary>
        public byte[] Finish()
        {
            thread.Join(TimeSpan.FromSeconds(2));
            lock (kept)
            {
                return [.. kept];
            }
        }

        private void Drain(Stream pipe, int most)
        {
            using (pipe)
            {
                byte[] buffer = new byte[1 << 16];
                while (pipe.Read(buffer) is > 0 and int count)
                {
                    lock (kept)
                    {
                        kept.AddRange(buffer.AsSpan(0, Math.Min(count, most - kept.Count)));
                    }
                }
            }
        }
    }
}
