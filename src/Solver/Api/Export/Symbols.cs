namespace DlSmt.Solver.Api.Export;

/// <summary>Gives out SMT-LIB symbols that all differ, each as near as can be to the name that is wanted.</summary>
internal sealed class Symbols
{
    private const string Punctuation = "~!@$%^&*_+=<>.?/-";

    // Bars do not help with these: in Z3, |true| is true.
    private const string Reserved =
        "true false not and or xor => = distinct ite <= < >= > + - * / abs div mod to_real to_int is_int implies iff if rem ^ select store "
        + "let ! exists forall lambda as _ match par BINARY DECIMAL HEXADECIMAL NUMERAL STRING "
        + "assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun declare-sort declare-sort-parameter "
        + "define-const define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions get-assignment get-info get-model "
        + "get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push reset reset-assertions set-info set-logic set-option";

    // For each name that is taken, the last number that was put after it.
    private readonly Dictionary<string, int> taken = Reserved.Split(' ').ToDictionary(word => word, _ => 0);

    public string New(string? wanted)
    {
        string stem = string.Concat((wanted ?? "").Select(letter => letter is '|' or '\\' || char.IsControl(letter) || char.IsSurrogate(letter) ? '_' : letter));

        // The standard keeps @ and . for solvers, and Z3 reads -5 as a number.
        stem = stem is [] or ['@' or '.', ..] or ['-', >= '0' and <= '9', ..] ? $"_{stem}" : stem;
        string name = stem;
        while (!taken.TryAdd(name, 0))
        {
            name = $"{stem}_{++taken[stem]}";
        }

        return !char.IsAsciiDigit(name[0]) && name.All(letter => char.IsAsciiLetterOrDigit(letter) || Punctuation.Contains(letter)) ? name : $"|{name}|";
    }
}
