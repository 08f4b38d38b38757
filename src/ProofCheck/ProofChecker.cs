using System.Text;
using DlSmt.ProofCheck.Scripts;
using DlSmt.ProofCheck.Steps;
using DlSmt.ProofCheck.Terms;
using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck;

/// <summary>
/// Checks the RESOLUTE proofs in a solver's output against the script that it ran. The n-th verdict belongs to the n-th
/// check, and a proof to the verdict before it.
/// </summary>
internal sealed class ProofChecker
{
    private readonly Signature signature;
    private readonly Script script;
    private readonly Lexer output;
    private readonly ProofWalker walker;
    private Word? verdict;
    private int proofs;

    private ProofChecker(byte[] scriptText, Stream outputText)
    {
        var words = new WordTable();
        var allowance = new Allowance();
        var terms = new TermTable(words, allowance);
        signature = new Signature(words);
        script = new Script(scriptText, words, terms, signature, allowance);
        output = new Lexer(outputText, words, allowance);
        walker = new ProofWalker(output, words, terms, signature, script, allowance);
    }

    /// <summary>Gives null if there is a proof and every proof is valid, and otherwise the first fault, on one line.</summary>
    /// <param name="script">Whole, since a proof without a verdict needs two passes over it.</param>
    public static string? FindFault(byte[] script, Stream proof)
    {
        var checker = new ProofChecker(script, proof);
        try
        {
            checker.ReadOutput();
            return checker.proofs > 0 ? null : "there is no proof of unsat";
        }
        catch (Refusal refusal)
        {
            string note = checker.script.FirstOmission is { } omission ? $" (the script was not fully read: {omission})" : "";
            return $"{checker.walker.Position}: {refusal.Message}{note}";
        }
    }

    public static string? FindFault(string script, string proof) =>
        FindFault(Encoding.UTF8.GetBytes(script), new MemoryStream(Encoding.UTF8.GetBytes(proof)));

    private void ReadOutput()
    {
        while (output.Next() != Token.End)
        {
            Refusal.Unless(output.Token != Token.Close, "this parenthesis closes nothing");
            if (output.Token == Token.Open)
            {
                ReadResponse();
            }
            else if ((output.Is(Word.Sat) || output.Is(Word.Unsat) || output.Is(Word.Unknown)) && output.EndsPhrase())
            {
                Refusal.Unless(verdict is not null || proofs == 0, "a verdict follows a proof that has none");
                verdict = output.Word;
                Refusal.Unless(script.MoveToNextCheck(), "the script has no check for this verdict");
            }
            else if (!output.Is(Word.Success) && !output.Is(Word.Unsupported))
            {
                // The script's echo may print anything.
                output.SkipLine();
            }
        }

        Refusal.Unless(verdict is null || !script.HasDoubtfulCheck || !script.MoveToNextCheck(), "some check has no verdict, so the verdicts cannot be matched to the checks");
    }

    private void ReadResponse()
    {
        Place start = output.Place;
        if (verdict is Word.Sat or Word.Unknown || !StartsProof())
        {
            output.SkipTo(0);
            return;
        }

        Refusal.Unless(verdict is not null || proofs > 0 || script.MoveToProvedCheck(), "the script has no check for this proof");
        walker.Check(start);
        proofs++;
    }

    /// <summary>
    /// Tells a proof from the other lists that may follow unsat: errors, statistics, objectives, and lists of the
    /// script's own names and terms. Whatever is in doubt counts as a proof, and so is refused.
    /// </summary>
    private bool StartsProof()
    {
        bool isNested = output.Next() == Token.Open;
        if (isNested)
        {
            output.Next();
        }

        bool isOfScript = output.Word <= Word.IsInt || signature.Functions[output.Word].Kind != MeaningKind.None;
        return output.Token == Token.Symbol && (isNested
            ? !isOfScript && output.Word is not (Word.Let or Word.Annotate or Word.As)
            : output.Word is >= Word.Let and <= Word.Oracle || (!isOfScript && output.Word is not (Word.Error or Word.Objectives)));
    }
}
