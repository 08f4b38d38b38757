using System.Text;

namespace DlSmt.Frontend.Syntax;

/// <summary>Says what is wrong with the token that the parser could not take, and finds the next command.</summary>
internal static class SyntaxFaults
{
    private const int LongestToken = 40;

    public static CommandException ExpectedToken(TokenReader tokens, int type) => Expected(tokens, type switch
    {
        SmtLibLexer.Open => tokens.Depth == 0 ? "a command in parentheses" : "an opening parenthesis",
        SmtLibLexer.Close => "a closing parenthesis",
        SmtLibLexer.Numeral => "a numeral",
        SmtLibLexer.String => "a string",
        SmtLibLexer.Keyword => "a keyword",
        _ => SmtLibLexer.DefaultVocabulary.GetDisplayName(type),
    });

    public static CommandException ExpectedRule(TokenReader tokens, int rule) => Expected(tokens, rule switch
    {
        SmtLibParser.RULE_command => "the name of a command",
        SmtLibParser.RULE_term => "a term",
        SmtLibParser.RULE_qual_identifier => "a function",
        SmtLibParser.RULE_sort => "a sort",
        SmtLibParser.RULE_datatype_dec or SmtLibParser.RULE_constructor_dec => "a constructor",
        SmtLibParser.RULE_attribute_value or SmtLibParser.RULE_s_expr => "a value",
        SmtLibParser.RULE_pattern => "a pattern",
        _ => "a name",
    });

    /// <summary>Skips to the end of the faulty command. Gives the fault to report, which may be a graver one found on the way.</summary>
    public static CommandException Recover(TokenReader tokens, CommandException fault)
    {
        bool isUnclosedToken = false;
        for (bool isStray = tokens.Depth == 0; !fault.IsFatal && (isStray || tokens.Depth > 0); isStray = false)
        {
            int type = tokens.LA(1);
            if (type == SmtLibParser.Eof)
            {
                return isUnclosedToken || fault.IsLimit ? fault : Unclosed();
            }

            isUnclosedToken = type is SmtLibLexer.UnclosedString or SmtLibLexer.UnclosedSymbol or SmtLibLexer.UnclosedComment;
            fault = LexicalFault(tokens) is { } lexical && (lexical.IsFatal || isUnclosedToken) ? lexical : fault;
            tokens.Skip();
        }

        return fault;
    }

    private static CommandException Unclosed() => new(0, "this parenthesis is not closed before the input ends");

    private static CommandException Expected(TokenReader tokens, string expected) => tokens.Scanner.Type switch
    {
        SmtLibParser.Eof => Unclosed(),
        SmtLibLexer.Close when tokens.Depth == 0 => new CommandException(0, "this parenthesis closes nothing"),
        _ => LexicalFault(tokens) ?? new CommandException(tokens.Scanner.Offset, $"expected {expected}, found {Shortened(tokens.Scanner.Text)}"),
    };

    private static CommandException? LexicalFault(TokenReader tokens)
    {
        Scanner scanner = tokens.Scanner;
        ReadOnlySpan<byte> text = scanner.Text;
        if (scanner.Type == SmtLibLexer.Control && (tokens.Depth == 0 || text[0] == 0))
        {
            string kind = text[0] == 0x1B ? "terminal output with colour codes" : "a binary file";
            return new CommandException(scanner.Offset, $"byte 0x{text[0]:X2} is not text; this looks like {kind}") { IsFatal = true };
        }

        string? cause = scanner.Type switch
        {
            SmtLibLexer.UnclosedString => "this string is not closed before the input ends",
            SmtLibLexer.UnclosedSymbol => "the bar of this quoted symbol is not closed before the input ends",
            SmtLibLexer.UnclosedComment => "this comment is not closed before the input ends",
            SmtLibLexer.Control => $"unexpected control character 0x{text[0]:X2}",
            SmtLibLexer.NonAscii => $"character U+{Rune.GetRuneAt(SourceBuffer.Decode(text), 0).Value:X4} may stand only in a comment, a string or a |quoted symbol|",
            SmtLibLexer.Malformed => $"invalid token {Shortened(text)}",
            _ => null,
        };
        return cause is null ? null : new CommandException(scanner.Offset, cause);
    }

    private static string Shortened(ReadOnlySpan<byte> text) => SourceBuffer.Decode(text[..Math.Min(text.Length, LongestToken)]);
}
