using System.Reflection;
using System.Text.RegularExpressions;
using DlSmt.Tests.Tools;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DlSmt.Tests.Library;

public sealed partial class ExamplesTest
{
    private static readonly Assembly[] Library = [.. new[] { "Theory", "Cnf", "Search", "Solver", "Frontend" }.Select(name => Assembly.Load($"DlSmt.{name}"))];

    /// <summary>Each C# block is a whole program, and a comment after a WriteLine is what that line prints.</summary>
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/library.md")]
    public void Examples_CompileAndPrintWhatTheySay(string page)
    {
        MatchCollection examples = Example().Matches(File.ReadAllText(Path.Combine(ToolRun.Root, page)).ReplaceLineEndings("\n"));
        examples.ShouldNotBeEmpty();
        foreach (string example in examples.Select(match => match.Groups[1].Value))
        {
            Run(example).ShouldBe(Printed().Matches(example).Select(match => match.Groups[1].Value));
        }
    }

    private static List<string> Run(string example)
    {
        // A Console of the example's own, since the real one is shared with the tests that run beside this one.
        const string Surroundings = """
            global using System; global using System.Linq; global using System.Threading; global using System.Collections.Generic;
            static class Console
            {
                public static List<string> Lines { get; } = [];
                public static void WriteLine(object value) => Lines.Add($"{value}".TrimEnd());
            }
            """;
        IEnumerable<string> framework = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll");
        using var image = new MemoryStream();
        CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(example), CSharpSyntaxTree.ParseText(Surroundings)],
            framework.Where(path => !path.Contains("Native")).Concat(Library.Select(assembly => assembly.Location)).Select(path => MetadataReference.CreateFromFile(path)))
            .Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).ShouldBeEmpty();
        Assembly program = Assembly.Load(image.ToArray());
        program.EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        return (List<string>)program.GetType("Console")!.GetProperty("Lines")!.GetValue(null)!;
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"Console\.WriteLine\(.*\)[;,] *// (.*)")]
    private static partial Regex Printed();
}
