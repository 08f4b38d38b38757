using System.Globalization;
using System.IO.Compression;
using System.Text;
using DlSmt.Frontend.Syntax;

namespace DlSmt.Tests.Frontend;

public sealed class RealFilesTest
{
    private const string Clean = "; café\n(declare-const |début\nx| Real)\n(assert (= |début\nx| 1234.5))\n(assert |é|)\n(check-sat)\n(get-model)\n";
    private const string Replies = "(error \"line 6 column 9: unknown constant |é|\")\nsat\n(\n  (define-fun |début\nx| () Real\n    (/ 2469.0 2.0))\n)\n";

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\n")]
    public void AnyEncodingAndLineEnd_GivesTheCleanResult(string name, bool hasMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.TrimEnd().ReplaceLineEndings(lineEnd))];
        Script.Run(bytes).ShouldBe(Replies);
        Script.Run(Zip(bytes)).ShouldBe(Replies);
    }

    [Fact]
    public void TheHostsCulture_ChangesNothing()
    {
        CultureInfo before = CultureInfo.CurrentCulture, odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "\u2212");
        try
        {
            CultureInfo.CurrentCulture = odd;
            Script.Run(Clean).ShouldBe(Replies);
            Script.Run("(get-info :all-statistics)").ShouldNotContain(",");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("(benchmark a :logic QF_IDL :notes {\"}\n:formula true)(check-sat)", "line 1 column 1: this is an SMT-LIB 1 benchmark; only SMT-LIB 2 is read")]
    [InlineData("\u007fELF\u0002(check-sat)", "line 1 column 1: byte 0x7F is not text; this looks like a binary file")]
    [InlineData("(assert \0 )(check-sat)", "line 1 column 9: byte 0x00 is not text; this looks like a binary file")]
    [InlineData("\u001b[32m(check-sat)", "line 1 column 1: byte 0x1B is not text; this looks like terminal output with colour codes")]
    [InlineData("\n  (assert (not true)\n(check-sat)", "line 2 column 3: this parenthesis is not closed before the input ends")]
    [InlineData("\uFEFF(echo \"a)\n(check-sat)", "line 1 column 7: this string is not closed before the input ends")]
    [InlineData("(assert (or |日本| |a))\n(check-sat)", "line 1 column 18: the bar of this quoted symbol is not closed before the input ends")]
    [InlineData("(assert\u00a0true)", "line 1 column 8: character U+00A0 may stand only in a comment, a string or a |quoted symbol|")]
    [InlineData("Dear solver, please", "line 1 column 1: expected a command in parentheses, found Dear")]
    public void ABrokenFile_GetsOneErrorWithCauseAndPlace(string text, string message) => Script.Run(text).ShouldBe($"(error \"{message}\")\n");

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Places_StayRightWhenTheBufferMoves(string lineEnd) =>
        Script.Run(Script.Repeat("(push)(pop)" + lineEnd, 30_001) + Script.Repeat(" ", 200_000) + "(assert zz)")
            .ShouldBe("(error \"line 30002 column 200009: unknown constant zz\")\n");

    [Fact]
    public void DamagedGzip_IsUnreadable() => Should.Throw<UnreadableInputException>(() => Script.Run([.. Zip(Encoding.UTF8.GetBytes(Clean))[..10], 0xFF, 0xFF]));

    private static byte[] Zip(byte[] bytes)
    {
        var zipped = new MemoryStream();
        using (var stream = new GZipStream(zipped, CompressionLevel.Fastest))
        {
            stream.Write(bytes);
        }

        return zipped.ToArray();
    }
}
