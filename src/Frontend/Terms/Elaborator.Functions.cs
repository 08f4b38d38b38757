using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Terms;

// Functions with parameters. A call runs the stored body on the same machine, once for each distinct list of arguments.
internal sealed partial class Elaborator
{
    private const int MostExpansions = 2_000_000;

    private readonly Stack<(Call Call, Function? Function, int Next, int Floor)> callers = new();
    private Function? expanding;
    private int outermostCall;
    private int expansions;
    private bool hasPlaceholders;

    /// <summary>The calls expanded so far. Their results go when the terms are rolled back.</summary>
    public ScopedMap<Call, Value> Calls { get; } = new();

    /// <summary>Checks the body of a definition in the current command, and stores it.</summary>
    public Function Define((int Symbol, Sort Sort)[] parameters, Sort result, int body)
    {
        Restart(null);
        hasPlaceholders = true;

        // Undecidable values have a sort and nothing else, so the body is checked with nothing built or expanded.
        foreach ((int symbol, Sort sort) in parameters)
        {
            locals.Bind(symbol, Undecidable(sort, body, "it is a parameter"));
        }

        Expect(result, Run(body), body);
        Tree copy = tree.Copy(body);
        var captured = new Binding[copy.Count];
        for (int index = 0; index < copy.Count; index++)
        {
            captured[index] = copy[index].IsSymbol ? signature[copy[index].Value] : default;
        }

        return new Function(parameters, copy, captured) { Linear = Linearise(parameters, body, captured) };
    }

    // If each of n functions applies the one before to its own result, there are 2^n distinct calls. Linear ones are
    // therefore worked out once, on fresh variables, and a call is then a sum.
    private (Rational[], Term)? Linearise((int Symbol, Sort Sort)[] parameters, int body, Binding[] captured)
    {
        if (parameters.Any(parameter => parameter.Sort is not (Sort.Int or Sort.Real))
            || captured.Any(binding => binding.Kind == BindingKind.Function && signature.FunctionOf(binding).Linear is null))
        {
            return null;
        }

        Restart(null);
        (int first, int fresh) = (terms.Store.VariableCount, terms.Fresh.Count);
        foreach ((int symbol, Sort sort) in parameters)
        {
            locals.Bind(symbol, Value.Of(Term.Of(terms.Store.NewVariable(sort)), sort));
        }

        if (Run(body) is not { Sort: Sort.Int or Sort.Real, IsUndecidable: false, Number: { HasChoice: false } term } || terms.Fresh.Count > fresh)
        {
            return null;
        }

        var coefficients = new Rational[parameters.Length];
        int globals = term.PartCount;
        for (; globals > 0 && term.Parts[globals - 1].Key >= first; globals--)
        {
            coefficients[term.Parts[globals - 1].Key - first] = term.Parts[globals - 1].Coefficient;
        }

        return (coefficients, Term.Of(term.Parts[..globals], term.Offset));
    }

    private Value ApplyLinear(Rational[] coefficients, Term sum, Value[] arguments, Sort sort, int node)
    {
        try
        {
            sum = model is null ? sum : Term.Of(model.ValueOf(sum));
            for (int index = 0; index < arguments.Length; index++)
            {
                sum = terms.Add(sum, terms.Multiply(Term.Of(coefficients[index]), arguments[index].Number));
            }

            return Value.Of(sum, sort);
        }
        catch (NotDifferenceException fault)
        {
            return Undecidable(sort, node, fault.Message);
        }
    }

    private void Apply(in Frame frame)
    {
        Binding binding = GlobalAt(frame.Node + 1);
        if (binding.Kind != BindingKind.Function || locals.Has(tree[frame.Node + 1].Value))
        {
            Replace(frame, ApplyUnknown(frame, binding));
            return;
        }

        Function function = signature.FunctionOf(binding);
        if (function.Parameters.Length == 0)
        {
            // Later versions of Z3 read this as a select.
            Replace(frame, Undecidable(Sorts.Foreign, frame.Node, "an array is read with select"));
            return;
        }

        var call = new Call(model is null ? binding.Index : ~binding.Index, CheckArguments(frame, function));
        if (Array.FindIndex(call.Arguments, argument => argument.IsUndecidable) is var blamed and >= 0)
        {
            Replace(frame, call.Arguments[blamed] with { Sort = binding.Sort });
        }
        else if (function.Table is not null)
        {
            Replace(frame, ApplyTable(function, call.Arguments, binding.Sort, frame.Node));
        }
        else if (function.Linear is var (coefficients, others) && binding.Sort != Sorts.Foreign)
        {
            Replace(frame, ApplyLinear(coefficients, others, call.Arguments, binding.Sort, frame.Node));
        }
        else if (Calls.TryGet(call, out Value known))
        {
            Replace(frame, known.IsUndecidable ? known with { Code = OffsetOf(frame.Node) } : known);
        }
        else if (function.Body is null || ++expansions > MostExpansions)
        {
            Replace(frame, Undecidable(binding.Sort, frame.Node, function.Body is null ? Reasons.ForeignSort : "it passes the limit of 2 million distinct calls"));
        }
        else
        {
            Expand(frame, call, function);
        }
    }

    private Value ApplyTable(Function function, Value[] arguments, Sort sort, int node)
    {
        try
        {
            Value cell = Tables.Apply(function.Table!, Array.ConvertAll(arguments, argument => Tables.AsArgument(argument, argument.Sort)), sort);
            return model is null ? cell : InModel(cell, node);
        }
        catch (NotDifferenceException fault)
        {
            return Undecidable(sort, node, fault.Message);
        }
    }

    // The operators of other theories are not listed: they are known by their arguments.
    private Value ApplyUnknown(in Frame frame, Binding binding)
    {
        foreach (ref readonly Value argument in ArgumentsOf(frame))
        {
            if (argument.Sort == Sorts.Foreign)
            {
                return argument;
            }
        }

        int head = frame.Node + 1;
        return binding.Kind is BindingKind.Foreign or BindingKind.Refused ? Undecidable(Sorts.Foreign, frame.Node, Reasons.Refused)
            : binding.Kind == BindingKind.None && ArgumentsOf(frame) is [var subject] && Test(value => reader.Symbols[tree[head].Value] == $"is-{reader.Symbols[value]}", subject) is { } test ? test
            : binding.Kind == BindingKind.None && OtherTheories.HasSymbol(NameAt(head)) ? Undecidable(Sorts.Foreign, frame.Node, Reasons.Operator)
            : binding.Kind == BindingKind.None && !locals.Has(tree[head].Value) ? throw Error(head, $"unknown function {NameAt(head)}")
            : throw Error(head, $"{NameAt(head)} takes no arguments");
    }

    private Value[] CheckArguments(in Frame frame, Function function)
    {
        Value[] arguments = ArgumentsOf(frame).ToArray();
        if (arguments.Length != function.Parameters.Length)
        {
            int arity = function.Parameters.Length;
            throw Error(frame.Node, $"{NameAt(frame.Node + 1)} takes {arity} argument{(arity == 1 ? "" : "s")}, not {arguments.Length}");
        }

        for (int index = 0, node = frame.Node + 2; index < arguments.Length; index++, node = tree.After(node))
        {
            Sort sort = function.Parameters[index].Sort;
            if (sort == Sort.Int && arguments[index].Sort == Sort.Real)
            {
                arguments[index] = operators.Apply(Word.ToInt, [arguments[index]], OffsetOf(node));
            }

            Expect(sort, arguments[index], node);
            arguments[index] = sort == Sorts.Foreign ? Undecidable(sort, node, Reasons.ForeignSort) : arguments[index] with { Sort = sort };
        }

        return arguments;
    }

    private void Expand(in Frame frame, Call call, Function function)
    {
        Cancellation.ThrowIfCancellationRequested();
        outermostCall = OffsetOf(frame.Node);
        callers.Push((call, expanding, next, locals.Floor));
        (valueCount, locals.Floor, expanding, tree) = (frame.Base, locals.Count, function, function.Body!);
        Open(Step.Return, frame.Node, tree.Count, 0, locals.Count);
        for (int index = 0; index < call.Arguments.Length; index++)
        {
            locals.Bind(function.Parameters[index].Symbol, call.Arguments[index]);
        }
    }

    private void Return(in Frame frame)
    {
        locals.Truncate(frame.Base);
        (Call call, expanding, next, locals.Floor) = callers.Pop();
        tree = expanding?.Body ?? reader.Tree;
        ref Value result = ref values[valueCount - 1];
        Sort sort = GlobalAt(frame.Node + 1).Sort;
        result = sort == Sorts.Foreign && !result.IsUndecidable ? Undecidable(sort, frame.Node, Reasons.ForeignSort) : result with { Sort = sort };
        Calls.Add(call, result);
    }
}
