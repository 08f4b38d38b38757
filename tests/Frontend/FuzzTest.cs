using System.Text;
using System.Text.RegularExpressions;
using Antlr4.Runtime;
using CsCheck;
using DlSmt.Frontend;
using DlSmt.Frontend.Syntax;
using DlSmt.Tests.Support;

namespace DlSmt.Tests.Frontend;

/// <summary>Seeded mutations of the scripts in the Scripts folder. DLSMT_TEST_SCALE=100 gives a long run.</summary>
public sealed partial class FuzzTest
{
    private static readonly string[][] Seeds =
    [
        .. Directory.GetFiles(Script.Folder, "*.smt2").Order().Select(path => Encoding.Latin1.GetString(File.ReadAllBytes(path)))
            .Where(text => text.Length < 10_000).Select(text => Piece().Matches(text).Select(match => match.Value).ToArray()),
    ];

    private static readonly string[] Spares =
        [.. Seeds.SelectMany(seed => seed).Distinct(), .. Encoding.ASCII.GetString(Words.Spellings).Split(' '), "()", "|", "\"", "\0", "\u00ff", "\r", "#", "1.", "99999999999999999999"];

    private static readonly Gen<string> Mutant = Gen.Select(
        Gen.Int[0, Seeds.Length - 1], Gen.Select(Gen.Int[0, 6], Gen.Int[0, 9999], Gen.Int[0, 9999]).Array[1, 8], (seed, edits) =>
        {
            List<string> pieces = [.. Seeds[seed]];
            foreach ((int kind, int place, int other) in edits)
            {
                Mutate(pieces, kind, place % pieces.Count, other);
            }

            return string.Concat(pieces);
        });

    [Fact]
    public void Mutants_NeverCrashOrHang() => Seeded.ForAll(Mutant, 2500, text =>
    {
        using var output = new StringWriter();
        using var hang = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        new ScriptRunner(Script.Checked, output, TextWriter.Null).Run(new MemoryStream(Encoding.Latin1.GetBytes(text)), hang.Token);
        foreach (string line in output.ToString().Split('\n').Where(line => line.StartsWith("(error \"line", StringComparison.Ordinal)))
        {
            WellFormedError().IsMatch(line).ShouldBeTrue(line);
            line.ShouldNotContain("internal error");
        }
    });

    [Fact]
    public void Scanner_FindsTheTokensOfTheGeneratedLexer() => Seeded.ForAll(Mutant, 300, text =>
    {
        var lexer = new SmtLibLexer(new AntlrInputStream(text), TextWriter.Null, TextWriter.Null);
        var scanner = new Scanner(new SourceBuffer(new MemoryStream(Encoding.Latin1.GetBytes("    " + text))), new LexerTable());
        foreach (IToken token in lexer.GetAllTokens())
        {
            (scanner.Next(), Encoding.Latin1.GetString(scanner.Text)).ShouldBe((token.Type < SmtLibLexer.Open ? SmtLibLexer.SimpleSymbol : token.Type, token.Text));
        }

        scanner.Next().ShouldBe(TokenConstants.EOF);
    });

    /// <summary>ANTLR's own interpreter reads the grammar with the generated lexer, and none of what binds the generated parser to our tokens.</summary>
    [Fact]
    public void Parser_AcceptsWhatTheGrammarDoes() => Seeded.ForAll(Mutant.Where(text => !text.Contains("benchmark", StringComparison.Ordinal)), 600, text =>
    {
        var tokens = new CommonTokenStream(new SmtLibLexer(new AntlrInputStream(text), TextWriter.Null, TextWriter.Null));
        var oracle = new ParserInterpreter("SmtLib.g4", SmtLibParser.DefaultVocabulary, SmtLibParser.ruleNames, SmtLibParser._ATN, tokens) { ErrorHandler = new BailErrorStrategy() };
        oracle.RemoveErrorListeners();
        var reader = new CommandReader(new MemoryStream(Encoding.Latin1.GetBytes("    " + text)));
        bool isAccepted = true;
        while (isAccepted && reader.Read())
        {
            isAccepted = reader.Fault is null;
        }

        isAccepted.ShouldBe(Record.Exception(() => oracle.Parse(SmtLibParser.RULE_script)) is null, text);
    });

    // Most edits keep the parentheses balanced, since otherwise little of the script is run.
    private static void Mutate(List<string> pieces, int kind, int at, int other)
    {
        List<string> Whole(int start)
        {
            int end = start, depth = 0;
            while (end < pieces.Count && (depth += pieces[end] == "(" ? 1 : pieces[end] == ")" ? -1 : 0) > 0)
            {
                end++;
            }

            return pieces[start] == ")" ? [] : pieces[start..Math.Min(end + 1, pieces.Count)];
        }

        List<string> added = kind switch
        {
            0 => [" "],
            1 or 2 => [" ", .. Whole(other % pieces.Count), " "],
            3 or 4 => [" ", Spares[other % Spares.Length], " "],
            5 => ["(", Spares[other % Spares.Length], " ", .. Whole(at), ")"],
            _ => [((char)(other % 256)).ToString()],
        };
        pieces.RemoveRange(at, kind is 0 or 1 or 3 or 5 ? Whole(at).Count : 0);
        pieces.InsertRange(at, added);
    }

    [GeneratedRegex("""(;.*\s*|[()]|[^\s()]+\s*|\s+)""")]
    private static partial Regex Piece();

    [GeneratedRegex("""^\(error "line \d+ column \d+: ([^"]|"")+"\)$""")]
    private static partial Regex WellFormedError();
}
