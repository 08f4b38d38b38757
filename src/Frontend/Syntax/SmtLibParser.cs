using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace DlSmt.Frontend.Syntax;

/// <summary>
/// Runs the rules generated from grammar/SmtLib.g4. They reach their tokens and their error handling through the members
/// that are hidden here, which binds them straight to a <see cref="TokenReader"/>. The first fault ends a rule, and the
/// rest of its command is skipped.
/// </summary>
internal sealed partial class SmtLibParser
{
    // The rules recurse. A command that nests deeper than any thread can hold is read again on a stack of its own.
    private const int DepthOnAnyStack = 400;
    private const int DeepStackBytes = 512 << 20;

    private bool wasDeep;

    public SmtLibParser(TokenReader tokens)
        : this(null, TextWriter.Null, TextWriter.Null) => TokenStream = tokens;

    private new TokenReader TokenStream { get; } = null!;

    private static new FirstFault ErrorHandler => default;

    /// <summary>Reads a command, or any s-expression, into the tree. False at the end of the input.</summary>
    /// <param name="fault">The first thing wrong with it. The tree then has only the start of the command, and its later symbols.</param>
    public bool Read(bool isCommand, out CommandException? fault)
    {
        TokenStream.Start();
        fault = null;
        if (TokenStream.LA(1) == Eof)
        {
            return false;
        }

        try
        {
            Parse(isCommand);
        }
        catch (CommandException first)
        {
            fault = SyntaxFaults.Recover(TokenStream, first);
        }

        TokenStream.InternWaiting();
        return true;
    }

    private static new void EnterRule(Antlr4.Runtime.ParserRuleContext? _, int state, int rule)
    {
    }

    private static new void EnterOuterAlt(Antlr4.Runtime.ParserRuleContext? _, int alternative)
    {
    }

    private static new void ExitRule()
    {
    }

    private void Parse(bool isCommand)
    {
        if (!wasDeep)
        {
            try
            {
                RunRule(isCommand, DepthOnAnyStack);
                return;
            }
            catch (InsufficientExecutionStackException)
            {
                TokenStream.Scanner.Rewind();
                TokenStream.Start();
            }
        }

        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Deep, DeepStackBytes) { IsBackground = true };
        thread.Start();
        thread.Join();

        // Deep commands come in runs, and a thread costs less than a false start.
        wasDeep = TokenStream.Tree.Count > DepthOnAnyStack;
        failure?.Throw();

        void Deep()
        {
            try
            {
                RunRule(isCommand, TokenReader.NestingLimit);
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        }
    }

    private void RunRule(bool isCommand, int depth)
    {
        TokenStream.DepthAllowed = depth;
        _ = isCommand ? command() : (Antlr4.Runtime.ParserRuleContext)s_expr();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private new void Match(int type)
    {
        if (TokenStream.LA(1) != type)
        {
            throw SyntaxFaults.ExpectedToken(TokenStream, type);
        }

        TokenStream.Consume();
    }

    private new void Consume() => TokenStream.Consume();

    // The build puts this in place of each "new NoViableAltException(this)".
    private CommandException NoAlternative() => SyntaxFaults.ExpectedRule(TokenStream, _ATN.states[State].ruleIndex);

    private readonly struct FirstFault
    {
#pragma warning disable CA1822 // The generated rules call these on an instance.
        public void Sync(SmtLibParser _)
        {
        }

        public void ReportMatch(SmtLibParser _)
        {
        }

        public void RecoverInline(SmtLibParser parser) => throw parser.NoAlternative();

        public void ReportError(SmtLibParser _, Exception fault) => throw fault;

        public void Recover(SmtLibParser _, Exception fault) => throw fault;
#pragma warning restore CA1822
    }
}
