using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text;
using DlSmt.ProofCheck;
using DlSmt.Tests.Tools;
using static DlSmt.Tests.ProofCheck.Proofs;

namespace DlSmt.Tests.ProofCheck;

public sealed class CheckProofCommandTest : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ValidProof_GivesZero() => Run(Contradiction, scratch.Write("proof", $"unsat\n{Refutation}\n")).ShouldBe(new ToolRun(0, "valid\n", ""));

    [Fact]
    public void InvalidProof_GivesOneAndTheStep() => Run("(assert p)", scratch.Write("proof", $"unsat\n{Refutation}\n"))
        .ShouldBe(new ToolRun(1, "invalid: line 2 column 32: assume: (not p) is not asserted at this check\n", ""));

    [Fact]
    public void GzippedProof_IsRead()
    {
        using (var zip = new GZipStream(File.Create(scratch.PathOf("proof")), CompressionLevel.Fastest))
        {
            zip.Write(Encoding.UTF8.GetBytes(Refutation));
        }

        Run(Contradiction, scratch.PathOf("proof")).Output.ShouldBe("valid\n");
        File.WriteAllBytes(scratch.PathOf("proof"), [0x1F, 0x8B, .. new byte[20]]);
        Run(Contradiction, scratch.PathOf("proof")).ShouldBe(new ToolRun(1, "invalid: the gzip data is damaged or cut short\n", ""));
    }

    [Fact]
    public void MissingFile_IsNamed()
    {
        ToolRun run = Run(Contradiction, scratch.PathOf("nonesuch"));
        (run.Status, run.Output).ShouldBe((108, ""));
        run.Error.ShouldContain("nonesuch: no such file");
    }

    [Fact]
    public void Checker_SharesOnlyExactNumbersWithTheSolver()
    {
        using var assembly = new PEReader(File.OpenRead(typeof(ProofChecker).Assembly.Location));
        MetadataReader metadata = assembly.GetMetadataReader();
        metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Where(type => metadata.GetString(type.Namespace) is not "" and var space && !space.StartsWith("System", StringComparison.Ordinal))
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ShouldBe(["DlSmt.Theory.Numbers.Rational"]);
    }

    private ToolRun Run(string commands, string proofPath) => ToolRun.Of("check-proof", scratch.Write("script.smt2", $"{Declarations}{commands}(check-sat)"), proofPath);
}
