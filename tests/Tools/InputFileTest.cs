namespace DlSmt.Tests.Tools;

public sealed class InputFileTest
{
    [Theory]
    [InlineData("analyze absent.txt")]
    [InlineData("split absent.txt --parts 2 --out absent-parts")]
    [InlineData("generate jobshop absent.txt --deadline 3")]
    public void Subcommand_MissingFile_SaysSoInOurWords(string arguments)
    {
        ToolRun run = ToolRun.Of(arguments.Split(' '));
        (run.Status, run.Error).ShouldBe((108, "dlsmt: cannot read absent.txt: no such file.\n"));
    }
}
