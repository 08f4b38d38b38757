using System.Diagnostics;
using DlSmt.Tests.Frontend;
using DlSmt.Tests.Tools;

namespace DlSmt.Tests.CommandLine;

/// <summary>What only a real process shows: signals, limits and closed streams.</summary>
public sealed class ProcessTest
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [LinuxTheory]
    [InlineData("dlsmt easy 1<easy", 1, "dlsmt: cannot write standard output: it is not open for writing\n")]
    [InlineData("ulimit -v 4194304; dlsmt easy", 0, "sat\n")]
    [InlineData("LC_ALL=tr_TR.UTF-8 dlsmt easy", 0, "sat\n")]
    [InlineData("yes '(check-sat)' 2>&- | dlsmt | head -n 1", 0, "sat\n")]
    [InlineData("dlsmt easy >/dev/full", 1, "dlsmt: cannot write standard output: no space left on device\n")]
    [InlineData("echo first >log; dlsmt easy >>log; echo last >>log; cat log", 0, "first\nsat\nlast\n")]
    [InlineData("yes '(assert true)(push)' 2>&- | dlsmt -memory:40", 101, "(error \"out of memory\")\n")]
    [InlineData("gzip <easy | head -c 20 | dlsmt", 108, "(error \"cannot read standard input: the gzip data is damaged or cut short\")\n")]
    public async Task HardConditions_NeverGiveAStackTrace(string command, int status, string output)
    {
        using var scratch = new Scratch();
        scratch.Write("easy", "(declare-const x Int)(assert (= x 3))(check-sat)");
        using Process shell = Start("exec 2>&1; " + command, scratch.Folder);
        (await shell.StandardOutput.ReadToEndAsync().WaitAsync(Patience)).ShouldBe(output);
        await shell.WaitForExitAsync();
        shell.ExitCode.ShouldBe(status);
    }

    [LinuxTheory]
    [InlineData("exec dlsmt", "(exit)", "")]
    [InlineData("exec dlsmt -T:1", "", "timeout\n")]
    public async Task TheRun_EndsWhileItsInputIsStillOpen(string command, string input, string output)
    {
        using Process solver = Start(command);
        await solver.StandardInput.WriteAsync(input);
        (await solver.StandardOutput.ReadToEndAsync().WaitAsync(Patience)).ShouldBe(output);
    }

    // A shell that starts the tests in the background leaves them with SIGINT ignored.
    [LinuxTheory]
    [InlineData("exec env --default-signal=INT dlsmt -v:0")]
    public async Task CtrlC_EndsTheCheckAndNotTheSession(string command)
    {
        using Process solver = Start(command);
        await solver.StandardInput.WriteAsync(Script.Pigeons + "(echo \"ready\")(check-sat)(pop)(check-sat)(exit)");
        (await solver.StandardOutput.ReadLineAsync().WaitAsync(Patience)).ShouldBe("ready");

        // Only the check can use this much time after the echo, however loaded the machine is.
        for (TimeSpan enough = solver.TotalProcessorTime + TimeSpan.FromSeconds(0.3); solver.TotalProcessorTime < enough; solver.Refresh())
        {
            await Task.Delay(20);
        }

        using Process kill = Start($"kill -INT {solver.Id}");
        (await solver.StandardOutput.ReadToEndAsync().WaitAsync(Patience)).ShouldBe("unknown\nsat\n");
    }

    private static Process Start(string command, string folder = "") =>
        Process.Start(new ProcessStartInfo("/bin/sh", ["-c", $"PATH=\"$0:$PATH\"; {command}", AppContext.BaseDirectory])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
}

internal sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "needs Linux";
}
