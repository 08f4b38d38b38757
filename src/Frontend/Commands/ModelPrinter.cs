using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Commands;

/// <summary>Writes values and models as Z3 does. A table is 0, false or its first value wherever no cell says otherwise.</summary>
internal sealed class ModelPrinter(ScriptContext context, TermEvaluator values)
{
    private readonly Sorts sorts = context.Signature.Sorts;
    private ILookup<Table, Cell>? cells;

    public void PrintModel()
    {
        TextWriter output = context.Replies.Regular;
        HashSet<int> hidden = context.Stack.Edits.Hidden;
        output.Write("(\n");
        foreach ((int symbol, Binding binding) in context.Signature.Declared.Where(declared => !hidden.Contains(declared.Symbol)))
        {
            Function? function = binding.Kind == BindingKind.Function ? context.Signature.FunctionOf(binding) : null;
            Sort[] domain = function is null ? [] : Array.ConvertAll(function.Parameters, parameter => parameter.Sort);
            string parameters = string.Join(' ', domain.Select((sort, index) => $"(x!{index} {sorts.NameOf(sort)})"));
            string body = function is null ? Format(values.Model[context.Signature.VariableOf(binding)], binding.Sort) : Body(CellsOf(function.Table!), domain, binding.Sort);
            output.Write($"  (define-fun {context.Reader.Symbols.Quote(symbol)} ({parameters}) {sorts.NameOf(binding.Sort)}\n    {body})\n");
        }

        context.Replies.Reply(")");
    }

    /// <summary>What the script calls each constant and cell, without bars.</summary>
    public Func<Variable, string> Names()
    {
        Dictionary<Variable, string> constants = context.Signature.Constants.ToDictionary(constant => constant.Variable, constant => context.Reader.Symbols[constant.Symbol]);
        Dictionary<Table, string> tables = context.Signature.Declared.Where(declared => declared.Binding.Kind == BindingKind.Function)
            .ToDictionary(declared => context.Signature.FunctionOf(declared.Binding).Table!, declared => context.Reader.Symbols[declared.Symbol]);
        return variable => constants.GetValueOrDefault(variable)
            ?? (context.Terms.Fresh.IndexOf(variable) is var index and >= 0 && context.Terms.Fresh[index].Derivation is { Operation: Operation.Cell } cell && tables.TryGetValue(cell.Table!, out string? table)
                ? $"({table} {string.Join(' ', cell.Operands.Select(operand => operand.Offset))})"
                : "unnamed");
    }

    /// <summary>A value that has no quantifier and is not undecidable.</summary>
    public string Format(Value value)
    {
        if (!sorts.IsArray(value.Sort))
        {
            return Format(value.Sort != Sort.Bool ? values.ValueOf(value.Number) : values.Holds(value.Formula) ? 1 : 0, value.Sort);
        }

        SortShape array = sorts.ShapeOf(value.Sort)!;
        var updates = new Stack<string>();
        while (true)
        {
            switch (context.Elaborator.Tables[value])
            {
                case ArrayTerm.Chosen chosen:
                    value = value with { Code = values.Holds(chosen.Condition) ? chosen.Then : chosen.Otherwise };
                    break;
                case ArrayTerm.Updated update:
                    updates.Push($"{Format(update.Index, array.Indices!)} {Format(update.Element with { Sort = array.Element })}");
                    value = value with { Code = update.Inner };
                    break;
                case ArrayTerm.Filled filled:
                    return Stores(array, Format(filled.Element with { Sort = array.Element }), [.. updates]);
                case ArrayTerm.Slice slice:
                    Term[] prefix = Array.ConvertAll(slice.Arguments, argument => Term.Of(values.ValueOf(argument)));
                    IEnumerable<Cell> rest = CellsOf(slice.Table).Where(cell => cell.Arguments.AsSpan().StartsWith(prefix)).Select(cell => cell.After(prefix.Length));
                    return Stores(array, Element([], array.Element), [.. Entries(rest, array.Indices!, array.Element), .. updates]);
            }
        }
    }

    private static string Stores(SortShape array, string background, string[] updates) =>
        $"{string.Concat(updates.Select(_ => "(store "))}((as const {array.Name}) {background}){string.Concat(updates.Select(update => $" {update})"))}";

    private string Format(Rational value, Sort sort) =>
        sorts.ShapeOf(sort)?.Values is { } names ? context.Reader.Symbols.Quote(names[(int)value.Numerator]) : Numbers.Format(value, sort, context.Settings.DecimalPlaces);

    private string Format(Term[] arguments, Sort[] domain) => string.Join(' ', arguments.Zip(domain, (argument, sort) => Format(values.ValueOf(argument), sort)));

    private IEnumerable<Cell> CellsOf(Table table) => (cells ??= Enumerable.Range(0, context.Terms.Fresh.Count).Select(index => context.Terms.Fresh[index])
        .Where(fresh => fresh.Derivation.Operation == Operation.Cell && !values.ValueOf(Term.Of(fresh.Variable)).IsZero)
        .ToLookup(fresh => fresh.Derivation.Table!, fresh => new Cell(fresh.Derivation.Operands, values.Model[fresh.Variable])))[table];

    private string Body(IEnumerable<Cell> table, Sort[] domain, Sort result)
    {
        string Test(Term[] arguments) => arguments.Select((argument, index) => $"(= x!{index} {Format(argument.Offset, domain[index])})").ToArray() is var tests && tests.Length == 1
            ? tests[0]
            : $"(and {string.Join(' ', tests)})";
        string[] rows = domain.Length == 0 ? [] : [.. Rows(table, domain, result).Select(row => $"(ite {Test(row.Arguments)} {row.Element}\n    ")];
        return rows.Length == 0 ? Element(table, result) : $"{string.Concat(rows)}  {Element([], result)}{new string(')', rows.Length)}";
    }

    /// <summary>The value of a sort that is made of the cells, whose arguments are its indices if it is an array.</summary>
    private string Element(IEnumerable<Cell> table, Sort sort) => sorts.ShapeOf(sort) is { Indices: { } indices } array
        ? Stores(array, Element([], array.Element), [.. Entries(table, indices, array.Element)])
        : Format(table.Select(cell => cell.Value).FirstOrDefault(), sort);

    private IEnumerable<string> Entries(IEnumerable<Cell> table, Sort[] indices, Sort element) => Rows(table, indices, element).Select(row => $"{Format(row.Arguments, indices)} {row.Element}");

    private IEnumerable<(Term[] Arguments, string Element)> Rows(IEnumerable<Cell> table, Sort[] domain, Sort result) => table
        .Where(cell => cell.Arguments.Zip(domain).All(pair => sorts.ShapeOf(pair.Second)?.Values is not { } names || (pair.First.Offset >= 0 && pair.First.Offset < names.Length)))
        .GroupBy(cell => Format(cell.Arguments, domain))
        .Select(row => (row.First().Arguments[..domain.Length], Element(row.Select(cell => cell.After(domain.Length)), result)));

    private sealed record Cell(Term[] Arguments, Rational Value)
    {
        public Cell After(int count) => this with { Arguments = Arguments[count..] };
    }
}
