using System.Globalization;
using DlSmt.Theory.Engines;

namespace DlSmt.Frontend.Commands;

/// <summary>The options of set-option, under the standard's names and Z3's. The command line's key=value parameters come here too.</summary>
internal sealed class Settings(ScriptOptions start, Replies replies)
{
    // Z3's way to say that there is no time limit.
    private const long NoTimeout = uint.MaxValue;
    private const int MostDecimalPlaces = 10_000;

    // Z3's modules. Their parameters tune its own methods, and never change what a script means.
    private static readonly string[] IgnoredModules =
    [
        "ackermannization", "algebraic", "combined_solver", "fp", "lp", "model", "model_evaluator", "nlsat", "nnf", "opt", "parallel", "parser",
        "pi", "pp", "rcf", "rewriter", "sat", "sls", "smt", "solver", "tactic",
    ];

    private static readonly string[] IgnoredNames =
    [
        "auto_config", "ctrl_c", "debug_ref_count", "dot_proof_file", "encoding", "incremental", "memory_high_watermark", "memory_high_watermark_mb",
        "memory_max_alloc_count", "model_compress", "model_validate", "trace", "trace_file_name", "type_check", "unicode", "well_sorted_check",
    ];

    private readonly Dictionary<string, bool> switches = new()
    {
        ["produce_models"] = true,
        ["produce_assignments"] = false,
        ["pp.decimal"] = false,
        ["produce_unsat_assumptions"] = false,
    };

    private int decimalPrecision = 10;
    private long verbosity = start.EngineOptions.Log is null ? 0 : 1;

    public bool PrintSuccess { get; set; }

    public bool GlobalDeclarations { get; private set; }

    public bool ProduceCores { get; private set; }

    public bool ProduceAssertions { get; private set; }

    public bool ProduceProofs { get; private set; } = start.ProofOutput is not null;

    public bool ProduceModels => switches["produce_models"];

    public bool ProduceUnsatAssumptions => switches["produce_unsat_assumptions"];

    /// <summary>Whether to keep to the standard where Z3 by default does not: echo quotes, and an unknown option is unsupported.</summary>
    public bool IsCompliant { get; private set; }

    public bool PrintsStatistics { get; private set; } = start.PrintStatisticsAtEnd;

    /// <summary>How many places of a fraction to print; null for the exact quotient.</summary>
    public int? DecimalPlaces => switches["pp.decimal"] ? decimalPrecision : null;

    /// <summary>How several objectives are taken: lex, box or pareto.</summary>
    public string Priority { get; private set; } = "lex";

    public bool DumpModels { get; private set; }

    public bool Warns { get; private set; } = !start.SuppressWarnings;

    public TimeSpan? Timeout { get; private set; } = start.Timeout;

    public long? MemoryBytes { get; private set; } = start.MemoryBytes;

    public EngineOptions EngineOptions { get; private set; } = start.EngineOptions;

    /// <summary>Whether the option must be set before the assertions that it affects.</summary>
    public static bool IsEarly(string name) => Canonical(name) is "produce_unsat_cores" or "produce_assertions" or "produce_proofs" or "global_declarations";

    /// <summary>Gives false for an option of the standard that we do not support.</summary>
    /// <exception cref="ArgumentException">The option is unknown, or the value does not suit it.</exception>
    public bool Set(string name, string value)
    {
        switch (Canonical(name))
        {
            case "print_success": PrintSuccess = Truth(value); break;
            case "global_declarations": GlobalDeclarations = Truth(value); break;
            case "produce_unsat_cores": ProduceCores = Truth(value); break;
            case "produce_assertions": ProduceAssertions = Truth(value); break;
            case "dump_models": DumpModels = Truth(value); break;
            case "smtlib2_compliant": PrintSuccess = IsCompliant = Truth(value); break;
            case "stats": PrintsStatistics = Truth(value); break;
            case "pp.decimal_precision": decimalPrecision = (int)Math.Min(Count(value), MostDecimalPlaces); break;
            case "warning": Warns = Truth(value); break;
            case "produce_proofs": ProduceProofs = Truth(value) || start.ProofOutput is not null; break;
            case "reproducible_resource_limit": return Count(value) == 0;
            case "opt.priority": Priority = value is "lex" or "box" or "pareto" ? value : throw new ArgumentException($"expected lex, box or pareto, found {value}"); break;
            case "timeout": Timeout = Count(value) is var time and > 0 and < NoTimeout ? TimeSpan.FromMilliseconds(time) : null; break;
            case "memory_max_size": MemoryBytes = Count(value) is var size and > 0 and < uint.MaxValue ? size << 20 : start.MemoryBytes; break;
            case "random_seed": EngineOptions = EngineOptions with { Seed = unchecked((int)Count(value)) }; break;
            case "threads": EngineOptions = EngineOptions with { Threads = (int)Math.Clamp(Count(value), 1, 256) }; break;
            case "verbosity": SetVerbosity(Count(value)); break;
            case "regular_output_channel": replies.Redirect(regular: true, value); break;
            case "diagnostic_output_channel": replies.Redirect(regular: false, value); break;
            case var key when switches.ContainsKey(key): switches[key] = Truth(value); break;
            case var key when IgnoredNames.Contains(key) || (key.Split('.') is [var module, _, ..] && IgnoredModules.Contains(module)): break;
            case var _ when IsCompliant: return false;
            default: throw new ArgumentException($"unknown option {name}");
        }

        return true;
    }

    /// <summary>The value as Z3 prints it, or null for an unknown option.</summary>
    public string? Get(string name) => Canonical(name) switch
    {
        "print_success" => Show(PrintSuccess),
        "global_declarations" => Show(GlobalDeclarations),
        "produce_unsat_cores" => Show(ProduceCores),
        "produce_assertions" => Show(ProduceAssertions),
        "dump_models" => Show(DumpModels),
        "smtlib2_compliant" => Show(IsCompliant),
        "stats" => Show(PrintsStatistics),
        "pp.decimal_precision" => $"{decimalPrecision}",
        "opt.priority" => Priority,
        "warning" => Show(Warns),
        "produce_proofs" => Show(ProduceProofs),
        "reproducible_resource_limit" => "0",
        "timeout" => $"{(long?)Timeout?.TotalMilliseconds ?? NoTimeout}",
        "memory_max_size" => $"{(MemoryBytes ?? 0) >> 20}",
        "random_seed" => $"{unchecked((uint)EngineOptions.Seed)}",
        "threads" => $"{EngineOptions.Threads}",
        "verbosity" => $"{verbosity}",
        "regular_output_channel" => replies.RegularChannel,
        "diagnostic_output_channel" => replies.DiagnosticChannel,
        var key => switches.TryGetValue(key, out bool value) ? Show(value) : null,
    };

    // Z3 takes either case, and - for _.
    private static string Canonical(string name) => name.TrimStart(':').Replace('-', '_').ToLowerInvariant() switch
    {
        "model" => "produce_models",
        "unsat_core" => "produce_unsat_cores",
        "interactive_mode" => "produce_assertions",
        "global_decls" => "global_declarations",
        "proof" => "produce_proofs",
        "rlimit" => "reproducible_resource_limit",
        "smt.random_seed" or "sat.random_seed" or "seed" => "random_seed",
        "smt.threads" or "sat.threads" => "threads",
        "smt.timeout" or "opt.timeout" or "solver.timeout" => "timeout",
        "verbose" => "verbosity",
        var other => other,
    };

    private static string Show(bool value) => value ? "true" : "false";

    private static bool Truth(string value) => value is "true" or "false" ? value == "true" : throw new ArgumentException($"expected true or false, found {value}");

    private static long Count(string value) =>
        long.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out long count) ? count : throw new ArgumentException($"expected a numeral below 2^63, found {value}");

    private void SetVerbosity(long level)
    {
        verbosity = level;
        EngineOptions = EngineOptions with { Log = level == 0 ? null : start.EngineOptions.Log ?? replies.Comment };
    }
}
