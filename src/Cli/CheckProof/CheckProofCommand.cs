using System.CommandLine;
using System.Text;
using System.Text.Unicode;
using DlSmt.Cli.Common;
using DlSmt.Frontend.Syntax;
using DlSmt.ProofCheck;

namespace DlSmt.Cli.CheckProof;

internal static class CheckProofCommand
{
    public static Command Create()
    {
        var script = new Argument<string>("script") { Description = "The SMT-LIB script, or - for standard input" };
        var proof = new Argument<string>("proof") { Description = "The solver's output or just its proof, or - for standard input" };
        var command = new Command("check-proof", "Check a RESOLUTE proof that a script is unsatisfiable") { script, proof };
        command.SetAction(parsed => CommandErrors.Report(parsed, () =>
        {
            string? fault = FindFault(parsed.GetValue(script)!, parsed.GetValue(proof)!);
            parsed.InvocationConfiguration.Output.Write(fault is null ? "valid\n" : $"invalid: {fault}\n");
            return fault is null ? ExitCode.Success : ExitCode.Error;
        }));
        return command;
    }

    private static string? FindFault(string scriptPath, string proofPath)
    {
        if (scriptPath == "-" && proofPath == "-")
        {
            throw new UsageException("only one of the script and the proof can be standard input");
        }

        byte[] script = InputFile.Read(scriptPath == "-" ? null : scriptPath, ReadAll);
        return InputFile.Read(proofPath == "-" ? null : proofPath, proof =>
        {
            try
            {
                return ProofChecker.FindFault(script, InputDecoder.Decode(proof));
            }
            catch (InvalidDataException)
            {
                return "the gzip data is damaged or cut short";
            }
        });
    }

    private static byte[] ReadAll(Stream input)
    {
        try
        {
            using var copy = new MemoryStream();
            InputDecoder.Decode(input).CopyTo(copy);

            // The solver reads names that are not UTF-8 as Latin-1, and prints them in UTF-8.
            byte[] text = copy.ToArray();
            return Utf8.IsValid(text) ? text : Encoding.Convert(Encoding.Latin1, Encoding.UTF8, text);
        }
        catch (InvalidDataException)
        {
            throw new UnreadableInputException("the gzip data is damaged or cut short");
        }
    }
}
