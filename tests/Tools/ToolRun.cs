using System.Text;
using DlSmt.Cli;
using DlSmt.Cli.Common;

namespace DlSmt.Tests.Tools;

/// <summary>One run of the whole program, in this process.</summary>
internal sealed record ToolRun(int Status, string Output, string Error)
{
    /// <summary>The checkout that the tests were built from.</summary>
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static ToolRun Of(params string[] arguments) => WithInput("", arguments);

    public static string Solve(string script) => WithInput(script).Output;

    public static string Generate(string arguments)
    {
        ToolRun run = Of(["generate", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        run.Error.ShouldBeEmpty();
        return run.Output;
    }

    public static ToolRun WithInput(string input, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int status = Program.Run(arguments, new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error));
        return new ToolRun(status, output.ToString(), error.ToString());
    }

    private static string FindRoot(string folder) => File.Exists(Path.Combine(folder, "DlSmt.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("dlsmt-test").FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
