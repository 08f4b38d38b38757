using System.Globalization;
using System.Text;
using DlSmt.Frontend;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cli.Split;

/// <summary>Writes a problem with one cube added, in standard SMT-LIB whatever liberties the original took.</summary>
internal sealed class PartWriter
{
    private readonly AssertionPrinter printer;
    private readonly string logic;
    private readonly string problem;

    public PartWriter(LoadedScript script)
    {
        FormulaStore store = script.Store;
        string prefix = "_";
        while (script.Constants.Any(constant => constant.Name.StartsWith(prefix, StringComparison.Ordinal)))
        {
            prefix += "_";
        }

        Dictionary<Variable, string> names = script.Constants.ToDictionary(constant => constant.Variable, constant => constant.Spelling);
        printer = new AssertionPrinter(store, variable => names.GetValueOrDefault(variable) ?? (names[variable] = $"{prefix}v{variable.Index}"), $"{prefix}f");
        string assertions = printer.Print(store.Conjuncts(script.Assertions));

        var text = new StringBuilder();
        foreach ((Variable variable, string name) in names.OrderBy(entry => entry.Key.Index))
        {
            text.Append(CultureInfo.InvariantCulture, $"(declare-fun {name} () {store.SortOf(variable)})\n");
        }

        problem = text.Append(assertions).ToString();
        HashSet<Sort> sorts = [.. names.Keys.Select(store.SortOf)];
        logic = !sorts.Contains(Sort.Real) ? "QF_IDL" : !sorts.Contains(Sort.Int) ? "QF_RDL" : "ALL";
    }

    /// <summary>The name carries the number of parts, so that a lost one can be missed without any list of them.</summary>
    public static string FileName(int number, int count) => $"part-{$"{number}".PadLeft($"{count}".Length, '0')}-of-{count}.smt2";

    /// <summary>A first line that all parts of this split share, and those of another do not: the FNV-1a hash of the problem and the cubes.</summary>
    public string Heading(IEnumerable<Formula[]> cubes)
    {
        ulong hash = cubes.Select(cube => $"{printer.Print(cube)};").Prepend(problem).SelectMany(text => text)
            .Aggregate(0xCBF29CE484222325, (sum, letter) => (sum ^ letter) * 0x100000001B3);
        return $"; split {hash:x16}\n";
    }

    /// <summary>A part has no status, since a part of a satisfiable problem may be unsatisfiable, and no exit, so that questions can be appended.</summary>
    public void Write(TextWriter output, int number, int count, IReadOnlyList<Formula> cube)
    {
        output.Write($"(set-option :produce-models true)\n(set-logic {logic})\n(set-info :source |part {number} of {count}, from dlsmt split|)\n");
        output.Write(problem);
        output.Write($"; This part:\n{printer.Print(cube)}(check-sat)\n");
    }
}
