namespace DlSmt.Tests.Frontend;

[Flags]
public enum Construct
{
    Sums = 1,
    Counts = 2,
    Products = 4,
    Tables = 8,
    Reals = 16,
}

/// <summary>Random formulas that are difference logic only once cases are told apart. s0 and s1 are unbounded, and each d has a few values.</summary>
internal sealed class WiderTerms(Random random, Construct constructs)
{
    public const string Sorts = "(declare-datatypes () ((Shift early late night)))";

    private const int Booleans = 7;
    private const int Smalls = 4;

    public static string Declarations { get; } = Script.Each(Booleans, index => $"(declare-const p{index} Bool)") + Script.Each(Smalls, index => $"(declare-const d{index} Int)")
        + "(declare-const s0 Int)(declare-const s1 Int)(declare-const r0 Real)(declare-const r1 Real)(declare-const k Real)(declare-const e0 Shift)(declare-const e1 Shift)"
        + "(declare-fun f (Int) Int)(declare-fun g (Shift Bool) Bool)(declare-const a (Array Int Shift))(declare-const b (Array Int (Array Shift Int)))";

    /// <summary>Formulas that leave each d, and k, finitely many values.</summary>
    public List<string> Limits() => [.. Enumerable.Range(0, Smalls).Select(Limit), Pick("(= k 0.5)", "(or (= k 2) (= k (- 1.5)))", "(<= 3 k 3)")];

    public string Formula(int depth) => depth == 0 ? Atom() : random.Next(7) switch
    {
        0 => $"(not {Formula(depth - 1)})",
        1 => $"(and {Formula(depth - 1)} {Formula(depth - 1)})",
        2 => $"({Pick("xor", "=", "=>")} {Formula(depth - 1)} {Formula(depth - 1)})",
        3 => $"({Pick("ite", "if")} {Formula(depth - 1)} {Formula(depth - 1)} {Formula(depth - 1)})",
        _ => $"(or {Formula(depth - 1)} {Formula(depth - 1)})",
    };

    private static string Number(int value) => value < 0 ? $"(- {-value})" : $"{value}";

    private string Pick(params string[] options) => options[random.Next(options.Length)];

    private string Constant() => Number(random.Next(-4, 9));

    private string Small() => $"d{random.Next(Smalls)}";

    private string Relation() => Pick("<=", "<=", "<", ">=", ">", "=", "distinct");

    private string Many(int least, int most, Func<string> item) => string.Join(' ', Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => item()));

    private string Limit(int index) => random.Next(7) switch
    {
        0 => $"(= d{index} {Constant()})",
        1 => $"(or (= d{index} {Constant()}) (= {Constant()} d{index}))",
        2 => $"(ite p0 (= d{index} {Constant()}) (and (> d{index} 1) (< d{index} 5)))",
        3 when !constructs.HasFlag(Construct.Products) => $"(<= (- 30) d{index} 60)",
        4 when index > 0 => $"(<= 0 (- d{index} d{index - 1}) 2)",
        5 when index > 0 => $"(and (>= d{index} 0) (<= (+ (* 2 d{index}) d0) 9))",
        _ => $"(<= 0 d{index} {Pick("1", "1", "3")})",
    };

    private string Plain() => random.Next(3) == 0 ? $"({Relation()} (- {Pick("s0", "0", Small())} {Pick("s1", Small())}) {Constant()})" : Pick($"p{random.Next(Booleans)}", $"(not p{random.Next(Booleans)})");

    private string Atom()
    {
        Construct[] kinds = [.. Enum.GetValues<Construct>().Where(kind => constructs.HasFlag(kind))];
        return random.Next(4) == 0 ? Plain() : kinds[random.Next(kinds.Length)] switch
        {
            Construct.Sums when random.Next(4) == 0 => $"({Relation()} (+ {Pick("s0", "s1")} {Small()}) (+ {Pick("s0", "s1")} {Constant()}))",
            Construct.Sums => $"({Relation()} (+ {Pick("0", "s0", "(- s0 s1)", "(* 2 (- s1 s0))", "(* 3 s1)")} {Many(1, 4, Summand)}) {Constant()})",
            Construct.Counts => Count(),
            Construct.Products => $"({Relation()} {Product()} {Pick(Constant(), Small())})",
            Construct.Tables => Table(),
            _ => $"({Relation()} (+ {Pick("r0", "(- r0 r1)", "(* k r1)", "(/ r0 k)", "(to_real s0)")} {Many(1, 2, () => Pick("k", $"(/ {Small()} 2.0)", "(to_real (to_int k))"))}) {Pick("1.5", "0.0")})",
        };
    }

    private string Summand() => Pick(Small(), Small(), $"(* {Constant()} {Small()})", $"(ite {Plain()} {Small()} {Constant()})", $"(ite {Plain()} 1 0)");

    private string Product() => Pick(
        $"(* {Small()} {Pick(Small(), "s0", "(- s0 s1)", $"(+ {Small()} 1)")})",
        $"({Pick("div", "mod", "rem")} (+ {Small()} {Summand()}) {Pick("2", "3", "(- 3)", "(+ 1 (abs d0))")})",
        $"(+ (* {Small()} {Small()} {Small()}) (* {Small()} (+ {Small()} {Summand()} 1)) {Small()})",
        $"(+ s1 (mod {Small()} 4))",
        $"(to_int (/ {Small()} 3.0))");

    private string Count()
    {
        string[] operands = [.. Enumerable.Range(0, random.Next(2, 8)).Select(_ => random.Next(5) == 0 ? $"(and {Plain()} {Plain()})" : Plain())];
        string weights = Many(operands.Length, operands.Length, () => $"{random.Next(1, 6)}"), all = string.Join(' ', operands);
        return random.Next(4) switch
        {
            0 => $"((_ {Pick("at-most", "at-least")} {random.Next(4)}) {all})",
            1 => $"((_ {Pick("pble", "pbge", "pbeq")} {random.Next(12)} {weights}) {all})",
            _ => $"({Relation()} (+ {string.Join(' ', operands.Select(operand => $"(ite {operand} {Constant()} {Pick("0", "0", $"(ite {Plain()} 2 5)")})"))}) {Constant()})",
        };
    }

    private string Index() => Pick(Constant(), "1", "2", Small());

    private string Shift() => Pick("e0", "e1", "early", "night", $"(select a {Index()})", $"(ite {Plain()} e0 late)", $"(select (store a {Index()} e1) {Index()})");

    private string Cell() => Pick($"(f {Index()})", $"(select (select b {Index()}) {Shift()})", $"(select (store ((as const (Array Int Int)) 3) {Index()} s0) {Index()})", "s1");

    private string Table() => Pick(
        $"({Relation()} (- {Cell()} {Cell()}) {Constant()})",
        $"({Pick("=", "distinct")} {Many(2, 3, Shift)})",
        $"(g {Shift()} {Plain()})",
        $"({Pick("(_ is late)", "is-early")} {Shift()})");
}
