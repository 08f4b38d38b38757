using DlSmt.Cnf.Clauses;

namespace DlSmt.Cli.Analyze;

/// <summary>A class with its entries in the paper's two tables. Lower bounds assume the Exponential Time Hypothesis.</summary>
internal sealed record Complexity(string Class, string Upper, string Lower, string ByTreewidth)
{
    private const string SliceWise = "in XP, (nk)^O(w) for incidence width w; W[1]-hard for primal width";

    public static Complexity Of(ClauseSet? clauses) => clauses is null
        ? new("DL-Sat", "2^O(n (log n + log k))", "not 2^o(n (log n + log k))", "no result without a clause form")
        : (clauses.Arity, clauses.K.IsZero) switch
        {
            (2, true) => new(clauses.ClassName, "polynomial", "none", "polynomial"),
            (3, true) => new(clauses.ClassName, "2^O(n)", "not 2^o(n)", "in FPT"),
            (_, true) => new(clauses.ClassName, "2^O(n log n)", "not 2^o(n log n)", "in FPT"),
            (2, false) => new(clauses.ClassName, "2^O(n log log n) for fixed k", "no O(c^n) with one c for every k", SliceWise),
            (3, false) => new(clauses.ClassName, "2^O(n log n) for fixed k", "not 2^o(n); the paper's proof of not 2^o(n log n) does not hold", SliceWise),
            _ => new(clauses.ClassName, "2^O(n log n) for fixed k", "not 2^o(n log n)", SliceWise),
        };
}
