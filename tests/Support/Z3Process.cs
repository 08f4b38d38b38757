using System.Diagnostics;

namespace DlSmt.Tests.Support;

/// <summary>One Z3 that answers many scripts, each from a fresh state.</summary>
internal sealed class Z3Process : IDisposable
{
    private readonly Process z3 = Process.Start(new ProcessStartInfo("z3", "-in") { RedirectStandardInput = true, RedirectStandardOutput = true })!;

    public string Run(string script)
    {
        z3.StandardInput.WriteLine($"(push){script}(pop)(echo \"end\")");
        string replies = "";
        while (z3.StandardOutput.ReadLine() is { } line and not "end")
        {
            replies += line + "\n";
        }

        return replies;
    }

    public void Dispose()
    {
        z3.StandardInput.Close();
        z3.Dispose();
    }
}
