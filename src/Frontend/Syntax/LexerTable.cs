using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Dfa;

namespace DlSmt.Frontend.Syntax;

/// <summary>
/// The grammar's lexer automaton as one flat table. ANTLR's simulator works out each transition the first time it is
/// needed; after that a byte costs one load, where the simulator's own loop makes several interface calls.
/// </summary>
internal sealed class LexerTable : LexerATNSimulator
{
    /// <summary>A transition that has not been worked out. Those on a zero byte stay so, as that also marks the end of the buffer.</summary>
    public const int Unknown = 0;

    /// <summary>The byte does not continue the token.</summary>
    public const int Stop = 1;

    /// <summary>States are named by where their rows start.</summary>
    public const int Start = RowLength;

    private const int RowLength = 256;

    private static readonly AntlrInputStream NoInput = new(string.Empty);

    private readonly List<DFAState> states = [];

    public LexerTable()
        : base(SmtLibLexer._ATN, [new DFA(SmtLibLexer._ATN.GetDecisionState(0), 0)], new PredictionContextCache()) =>
        RowOf(AddDFAState(ComputeStartState(NoInput, WithoutWords())));

    /// <summary>Indexed by state plus byte. The grammar has about 40 states.</summary>
    public ushort[] Transitions { get; } = new ushort[64 * RowLength];

    /// <summary>The type of the token that ends in a state, indexed by state / 256.</summary>
    public byte[] TokenTypes { get; } = new byte[64];

    public int Step(int state, byte next)
    {
        if (Transitions[state + next] != Unknown)
        {
            return Transitions[state + next];
        }

        DFAState target = ComputeTargetState(NoInput, states[(state / RowLength) - 1], next);
        int row = target == ERROR ? Stop : RowOf(target);
        Transitions[state + next] = (ushort)(next == 0 ? Unknown : row);
        return row;
    }

    /// <summary>The s-expression that the text starts with.</summary>
    public ReadOnlySpan<byte> FirstExpression(ReadOnlySpan<byte> text)
    {
        int length = 0, depth = 0;
        do
        {
            (int step, int type) = Scan(text[length..]);
            length += step;
            depth += type == SmtLibLexer.Open ? 1 : type == SmtLibLexer.Close ? -1 : 0;
        }
        while (depth > 0 && length < text.Length);
        return text[..length];
    }

    /// <summary>The reserved words would take hundreds of states, and the symbol table tells them apart anyway.</summary>
    private TokensStartState WithoutWords()
    {
        var start = new TokensStartState();
        foreach (Transition rule in atn.modeToStartState[0].TransitionsArray.Where(rule => atn.ruleToTokenType[rule.target.ruleIndex] >= SmtLibLexer.Open))
        {
            start.AddTransition(rule);
        }

        return start;
    }

    /// <summary>The length and type of the first token of the text.</summary>
    private (int Length, int Type) Scan(ReadOnlySpan<byte> text)
    {
        int state = Start, length = 0;
        for (; length < text.Length && Step(state, text[length]) is var next and not Stop; length++)
        {
            state = next;
        }

        return (length, TokenTypes[state / RowLength]);
    }

    private int RowOf(DFAState state)
    {
        int index = states.FindIndex(known => ReferenceEquals(known, state));
        if (index < 0)
        {
            index = states.Count;
            states.Add(state);
            TokenTypes[index + 1] = (byte)state.prediction;
        }

        return (index + 1) * RowLength;
    }
}
