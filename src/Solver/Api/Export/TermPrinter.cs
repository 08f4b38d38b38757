using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Api.Export;

/// <summary>Prints formulas and terms as standard SMT-LIB. What is shared or deep gets a definition, so the text is linear in the graph and flat.</summary>
internal sealed class TermPrinter
{
    private const int MostDepth = 64;

    private readonly TermBuilder terms;
    private readonly FormulaStore store;
    private readonly Func<Variable, string> nameOf;

    // The symbols of the nodes and the choices that have definitions.
    private readonly Dictionary<int, string> nodes = [];
    private readonly Dictionary<int, string> choices = [];

    /// <param name="formulas">All that will be printed, like <paramref name="numbers"/>.</param>
    public TermPrinter(TermBuilder terms, IEnumerable<Formula> formulas, IEnumerable<Term> numbers, Func<Variable, string> nameOf, Symbols symbols)
    {
        (this.terms, store, this.nameOf) = (terms, terms.Store, nameOf);
        List<Summand> parts = ChoicesUnder(numbers);
        DefineNodes([.. formulas, .. parts.Select(part => terms.Choices[part].Condition)], symbols);
        foreach (Summand part in parts)
        {
            (Choice choice, Sort sort) = (terms.Choices[part], SortOf(part));
            string body = choice.IsGroup ? Print(choice.Then, sort) : $"(ite {Print(choice.Condition)} {Print(choice.Then, sort)} {Print(choice.Otherwise, sort)})";
            Definitions.Add($"(define-fun {choices[part.Key] = symbols.New("term")} () {sort} {body})");
        }
    }

    /// <summary>Commands that must come before the printed texts.</summary>
    public List<string> Definitions { get; } = [];

    /// <summary>Whether the formulas have a count, which is printed as a sum and so is outside QF_IDL and QF_RDL.</summary>
    public bool HasCounts { get; private set; }

    public string Print(Formula formula) => nodes.TryGetValue(formula.Node, out string? symbol) ? Signed(formula, symbol) : store.KindOf(formula) switch
    {
        FormulaKind.True => formula.IsNegated ? "false" : "true",
        FormulaKind.Boolean => Signed(formula, nameOf(store.VariableOf(formula))),
        FormulaKind.AtMost => formula.IsNegated ? Exceeds(store.AtomOf(formula)) : Compare(store.AtomOf(formula), "<=", ">="),
        FormulaKind.Equal => Signed(formula, Compare(store.AtomOf(formula), "=", "=")),
        FormulaKind.Distinct => Signed(formula, Distinct(store.PointsOf(formula).ToArray())),
        FormulaKind.And => Apply(formula.IsNegated ? "or" : "and", store.OperandsOf(formula).ToArray().Select(operand => Print(operand.NegatedIf(formula.IsNegated)))),
        FormulaKind.Xor => Apply(formula.IsNegated ? "=" : "xor", store.OperandsOf(formula).ToArray().Select(Print)),
        FormulaKind.Ite => Signed(formula, Apply("ite", store.OperandsOf(formula).ToArray().Select(Print))),
        _ => Count(store.CountOf(formula)),
    };

    public string Print(Term term, Sort sort)
    {
        ILookup<bool, string> byNegative = term.Parts.ToArray().ToLookup(part => part.Coefficient.Sign < 0, part => Multiple(part, sort));
        string[] added = [.. byNegative[false], .. term.Offset.IsZero && byNegative.Contains(false) ? [] : new[] { Number(term.Offset, sort) }];
        string sum = added is [var only] ? only : Apply("+", added);
        return byNegative.Contains(true) ? Apply("-", [sum, .. byNegative[true]]) : sum;
    }

    private static string Signed(Formula formula, string positive) => formula.IsNegated ? $"(not {positive})" : positive;

    private static string Apply(string function, IEnumerable<string> arguments) => $"({function} {string.Join(' ', arguments)})";

    private static string Number(Rational value, Sort sort) =>
        value.Sign < 0 ? $"(- {Number(-value, sort)})"
        : !value.IsInteger ? $"(/ {Number(value.Numerator, sort)} {Number(value.Denominator, sort)})"
        : sort == Sort.Real ? $"{value}.0" : $"{value}";

    /// <summary>The oldest first, since a choice refers only to older ones.</summary>
    private List<Summand> ChoicesUnder(IEnumerable<Term> roots)
    {
        var keys = new SortedSet<int>();
        for (var pending = new Stack<Term>(roots); pending.TryPop(out Term next);)
        {
            foreach (Summand part in next.Parts.ToArray().Where(part => part.IsChoice && keys.Add(part.Key)))
            {
                pending.Push(terms.Choices[part].Then);
                pending.Push(terms.Choices[part].Otherwise);
            }
        }

        return [.. keys.Reverse().Select(key => new Summand(key, 1))];
    }

    private void DefineNodes(List<Formula> roots, Symbols symbols)
    {
        List<Formula> reached = store.Reachable(roots);
        (int[] uses, int[] depths) = (new int[store.NodeCount], new int[store.NodeCount]);
        foreach (Formula used in roots.Concat(reached.SelectMany(node => store.OperandsOf(node).ToArray())))
        {
            uses[used.Node]++;
        }

        foreach (Formula node in reached.Where(node => store.KindOf(node) is not (FormulaKind.True or FormulaKind.Boolean or FormulaKind.AtMost or FormulaKind.Equal)))
        {
            HasCounts |= store.KindOf(node) == FormulaKind.Count;
            depths[node.Node] = 1 + store.OperandsOf(node).ToArray().Select(operand => depths[operand.Node]).DefaultIfEmpty().Max();
            if (depths[node.Node] > MostDepth)
            {
                // Z3 walks the whole expansion of each define-fun, so a long chain of them would take quadratic time.
                (string body, string symbol) = (Print(node), symbols.New("formula"));
                Definitions.AddRange($"(declare-fun {symbol} () Bool)", $"(assert (= {symbol} {body}))");
                (nodes[node.Node], depths[node.Node]) = (symbol, 0);
            }
            else if (uses[node.Node] > 1)
            {
                string body = Print(node);
                Definitions.Add($"(define-fun {nodes[node.Node] = symbols.New("formula")} () Bool {body})");
            }
        }
    }

    private Sort SortOf(Summand part) => terms.Choices.ShapeOf(part).IsIntegral ? Sort.Int : Sort.Real;

    /// <summary>Without its sign.</summary>
    private string Multiple(Summand part, Sort sort)
    {
        string symbol = part.IsChoice ? choices[part.Key] : nameOf(new Variable(part.Key));
        string factor = SortOf(part) == sort ? symbol : $"(to_real {symbol})";
        return part.Coefficient.Abs() == 1 ? factor : $"(* {Number(part.Coefficient.Abs(), sort)} {factor})";
    }

    private string Exceeds(Atom atom) => store.SortOf(atom.Left) == Sort.Int ? Compare(atom with { Constant = atom.Constant + 1 }, ">=", "<=") : Compare(atom, ">", "<");

    private string Compare(Atom atom, string forward, string mirrored)
    {
        Sort sort = store.SortOf(atom.Left);
        return atom.Left.IsZero ? $"({mirrored} {nameOf(atom.Right)} {Number(-atom.Constant, sort)})"
            : atom.Right.IsZero ? $"({forward} {nameOf(atom.Left)} {Number(atom.Constant, sort)})"
            : $"({forward} (- {nameOf(atom.Left)} {nameOf(atom.Right)}) {Number(atom.Constant, sort)})";
    }

    /// <summary>QF_IDL has distinct on bare variables only.</summary>
    private string Distinct(Point[] points) => Array.TrueForAll(points, point => !point.Variable.IsZero && point.Offset == points[0].Offset)
        ? Apply("distinct", points.Select(point => nameOf(point.Variable)))
        : Apply("and", points.SelectMany((_, index) => points.Take(index), (one, other) => one.Variable == other.Variable ? "true"
            : $"(not {Compare(new Atom(one.Variable, other.Variable, other.Offset - one.Offset), "=", "=")})"));

    private string Count((List<(Formula Formula, long Weight)> Summands, long Threshold) count) =>
        $"(>= {Apply("+", count.Summands.Select(summand => $"(ite {Print(summand.Formula)} {Number(summand.Weight, Sort.Int)} 0)"))} {Number(count.Threshold, Sort.Int)})";
}
