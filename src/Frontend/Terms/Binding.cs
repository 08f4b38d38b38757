using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Terms;

internal enum BindingKind : byte
{
    None,

    /// <summary>A declared Int, Real or member of an enumeration; Index is the variable.</summary>
    Variable,

    /// <summary>A declared Bool, true or false; Index is the formula's code.</summary>
    Formula,

    /// <summary>A defined constant or a named term; Index numbers the signature's values.</summary>
    Value,

    /// <summary>Index numbers the signature's functions.</summary>
    Function,

    /// <summary>A constant of a sort that we do not decide.</summary>
    Foreign,

    /// <summary>A name from a command that was not carried out, of unknown rank. It may still be declared.</summary>
    Refused,
}

/// <summary>What a global name stands for.</summary>
/// <param name="Kind">How to read the index.</param>
/// <param name="Sort">The sort of the constant or of the function's result.</param>
/// <param name="Index">See <see cref="BindingKind"/>.</param>
internal readonly record struct Binding(BindingKind Kind, Sort Sort, int Index);

/// <summary>A function with parameters, or a declared array.</summary>
/// <param name="Parameters">Their symbols and sorts.</param>
/// <param name="Body">The term that a call stands for.</param>
/// <param name="Captured">For each node of the body, what its symbol meant at the definition; a name can be declared again later.</param>
internal sealed record Function((int Symbol, Sort Sort)[] Parameters, Tree? Body = null, Binding[]? Captured = null)
{
    /// <summary>For one that is declared over sorts that we decide.</summary>
    public Table? Table { get; init; }

    /// <summary>If the body is a short linear term: a coefficient for each parameter, and the rest.</summary>
    public (Rational[] Coefficients, Term Others)? Linear { get; init; }
}
