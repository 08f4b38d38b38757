using System.Text.RegularExpressions;
using DlSmt.Frontend;

namespace DlSmt.Tests.Frontend;

/// <summary>Each script of the Scripts folder beside its exact output, in which a bare (error) stands for any.</summary>
public sealed partial class ScriptsTest
{
    public static TheoryData<string> Names => [.. Directory.GetFiles(Script.Folder, "*.smt2").Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public void Script_GivesItsExpectedOutput(string name)
    {
        string expected = File.ReadAllText(Path.Combine(Script.Folder, name + ".expected"));
        string output = Script.Run(Source(name));
        (expected.Contains("(error)", StringComparison.Ordinal) ? AnyError().Replace(output, "(error)") : output).ShouldBe(expected);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Script_GivesTheSameOutputWhenItArrivesByteByByte(string name)
    {
        using var output = new StringWriter();
        new ScriptRunner(Script.Checked, output, TextWriter.Null).Run(new Trickle(Source(name), _ => { }));
        output.ToString().ShouldBe(Script.Run(Source(name)));
    }

    [Fact]
    public void Reply_IsFlushedBeforeTheNextByteIsAskedFor()
    {
        string[] commands = ["(set-option :print-success true)", "(declare-const |)| Int)", " ;)\n(assert (< |)| 1))", "(check-sat)", "(echo \")\")", "(exit)"];
        using var pipe = new MemoryStream();
        using var output = new StreamWriter(pipe);
        var ends = commands.Select((_, index) => commands[..(index + 1)].Sum(command => command.Length)).ToList();
        var input = new Trickle(System.Text.Encoding.ASCII.GetBytes(string.Concat(commands)), position =>
        {
            position.ShouldBeLessThan(ends[^1]);
            pipe.ToArray().Count(letter => letter == '\n').ShouldBe(ends.Count(end => end <= position));
        });
        new ScriptRunner(Script.Checked, output, TextWriter.Null).Run(input).ShouldBe(0);
        System.Text.Encoding.ASCII.GetString(pipe.ToArray()).ShouldBe("success\nsuccess\nsuccess\nsat\n)\nsuccess\n");
    }

    private static byte[] Source(string name) => File.ReadAllBytes(Path.Combine(Script.Folder, name + ".smt2"));

    [GeneratedRegex(@"^\(error .*$", RegexOptions.Multiline)]
    private static partial Regex AnyError();

    private sealed class Trickle(byte[] bytes, Action<long> beforeRead) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            beforeRead(Position);
            return base.Read(buffer, offset, Math.Min(count, 1));
        }
    }
}
