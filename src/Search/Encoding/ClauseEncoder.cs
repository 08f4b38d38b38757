using DlSmt.Search.Counting;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Search.Encoding;

/// <summary>
/// Turns normalised formulas into clauses, and guarded edges and counts. Its one step is "make this literal imply this formula", taken
/// only for the signs that are needed; a subformula with a single user borrows that user's literal. The full encoding does
/// neither: it finds models more slowly, but its extra literals and propagations make much shorter refutations.
/// Every clause and edge is true when each literal has the value of its formula, so nothing learned from them depends on
/// which directions were encoded. Assertions of a scope hang on its selector, which is assumed during the search.
/// </summary>
internal sealed class ClauseEncoder(FormulaStore store, SatSolver sat, EdgeEncoder edges, CountTable counts, Effort effort, bool sharesLiterals, bool isFull)
{
    private readonly NodeStates nodes = new(store);
    private Vec<Literal> selectors = new();
    private Vec<(Literal Guard, Formula Formula)> jobs = new();
    private Vec<Formula> disjuncts = new();
    private Vec<Literal> clause = new();

    public ReadOnlySpan<Literal> Selectors => selectors.Span;

    /// <summary>The literal that assertions made now depend on.</summary>
    public Literal Selector => selectors.Count == 0 ? Literal.True : selectors.Last;

    /// <summary>How much the full encoding would add to this one.</summary>
    public int OneSidedGates { get; private set; }

    public void Push()
    {
        nodes.Push();
        counts.Push();
        selectors.Add(sat.NewVariable());
    }

    public void Pop()
    {
        nodes.Pop();
        counts.Pop();
        sat.DropVariablesFrom(selectors.Pop().Variable);
    }

    public void Assert(IReadOnlyList<Formula> formulas)
    {
        List<Formula> conjuncts = store.Conjuncts(formulas);
        foreach (Formula conjunct in conjuncts)
        {
            effort.Spend(30);
            nodes.Survey(conjunct);
            if (selectors.Count == 0 && !nodes.HasLiteral(conjunct) && conjunct != Formula.False)
            {
                nodes.SetLiteral(conjunct, Literal.True);
            }
        }

        foreach (Formula conjunct in conjuncts)
        {
            Imply(Selector, conjunct);
            RunJobs();
        }
    }

    /// <summary>A literal that implies the formula.</summary>
    public Literal Encode(Formula formula)
    {
        nodes.Survey(formula);
        Literal literal = LiteralOf(formula);
        RunJobs();
        return literal;
    }

    public bool IsEncoded(Formula formula) => nodes.IsDefined(formula);

    /// <summary>None if the formula has no literal.</summary>
    public Literal Find(Formula formula) => nodes.HasLiteral(formula) ? nodes.LiteralOf(formula) : Literal.None;

    private Literal LiteralOf(Formula formula)
    {
        if (formula.Positive == Formula.True)
        {
            return Literal.True.NegatedIf(formula.IsNegated);
        }

        bool isNew = !nodes.HasLiteral(formula);
        if (isNew)
        {
            nodes.SetLiteral(formula.Positive, sat.NewVariable());
        }

        Literal literal = nodes.LiteralOf(formula);
        if (nodes.MarkDefined(formula) && literal != Literal.False)
        {
            jobs.Add((literal, formula));
        }

        if (isNew && isFull)
        {
            LiteralOf(!formula);
        }
        else if (isNew && nodes.IsNeededWithOneSign(formula))
        {
            LeaveOneSided(literal, formula);
        }

        return literal;
    }

    private void LeaveOneSided(Literal literal, Formula formula)
    {
        OneSidedGates += store.OperandsOf(formula).IsEmpty ? 0 : 1;
        if (store.KindOf(formula) == FormulaKind.AtMost)
        {
            edges.Add(edges.EdgeOf(!literal, !formula) with { IsOptional = true });
        }
    }

    private bool CanBorrow(Literal guard, Formula formula) =>
        sharesLiterals && (!isFull || guard == Selector) && nodes.IsPrivate(formula) && nodes.IsNeededWithOneSign(formula);

    private void Imply(Literal guard, Formula formula)
    {
        bool isNestedConjunction = !formula.IsNegated && store.KindOf(formula) == FormulaKind.And && nodes.IsPrivate(formula);
        if (isNestedConjunction || (formula != Formula.False && CanBorrow(guard, formula)))
        {
            OneSidedGates += guard == Selector ? 0 : 1;
            jobs.Add((guard, formula));
        }
        else
        {
            AddClause([!guard, LiteralOf(formula)]);
        }
    }

    private void RunJobs()
    {
        while (jobs.Count > 0)
        {
            effort.Spend(60);
            (Literal guard, Formula formula) = jobs.Pop();
            Define(guard, formula);
        }
    }

    private void Define(Literal guard, Formula formula)
    {
        ReadOnlySpan<Formula> operands = store.OperandsOf(formula);
        switch (store.KindOf(formula))
        {
            case FormulaKind.AtMost:
                edges.Add(edges.EdgeOf(guard, formula));
                break;
            case FormulaKind.And when formula.IsNegated:
                DefineDisjunction(guard, formula);
                break;
            case FormulaKind.And:
                foreach (Formula operand in operands)
                {
                    Imply(guard, operand);
                }

                break;
            case FormulaKind.Count:
                (List<(Formula Formula, long Weight)> summands, long threshold) = store.CountOf(formula);
                counts.Add(guard, summands.ConvertAll(summand => (LiteralOf(summand.Formula), summand.Weight)), threshold);
                break;
            case FormulaKind.Xor:
                DefineEquivalence(guard, operands[0], operands[1].NegatedIf(!formula.IsNegated));
                break;
            case FormulaKind.Ite:
                DefineChoice(guard, operands[0], operands[1].NegatedIf(formula.IsNegated), operands[2].NegatedIf(formula.IsNegated));
                break;
        }
    }

    /// <summary>Whether what the guard implies holds for good, so that literals may be tied to it.</summary>
    private bool IsPermanent(Literal guard) => sharesLiterals && guard == Literal.True && selectors.Count == 0;

    private void DefineDisjunction(Literal guard, Formula disjunction)
    {
        disjuncts.Clear();
        disjuncts.Add(disjunction);
        int count = 0;
        for (int next = 0; next < disjuncts.Count; next++)
        {
            Formula disjunct = disjuncts[next];
            if (next == 0 || (disjunct.IsNegated && store.KindOf(disjunct) == FormulaKind.And && nodes.IsPrivate(disjunct)))
            {
                foreach (Formula operand in store.OperandsOf(disjunct))
                {
                    disjuncts.Add(!operand);
                }
            }
            else
            {
                disjuncts[count++] = disjunct;
            }
        }

        if (count == 2 && IsPermanent(guard) && (TryShareLiteral(disjuncts[0], disjuncts[1]) || TryShareLiteral(disjuncts[1], disjuncts[0])))
        {
            return;
        }

        clause.Clear();
        clause.Add(!guard);
        foreach (Formula disjunct in disjuncts.Span[..count])
        {
            clause.Add(LiteralOf(disjunct));
        }

        AddClause(clause.Span);
    }

    /// <summary>Encodes a permanent "first or second" with one variable: the second holds wherever the first does not.</summary>
    private bool TryShareLiteral(Formula first, Formula second)
    {
        if (store.KindOf(first) == FormulaKind.AtMost && store.KindOf(second) == FormulaKind.AtMost
            && !nodes.HasLiteral(second) && edges.AreExclusive(first, second))
        {
            if (!nodes.HasLiteral(first))
            {
                nodes.SetLiteral(first, sat.NewVariable());
            }

            nodes.SetLiteral(second, !LiteralOf(first));
            LiteralOf(second);
            return true;
        }

        if (CanBorrow(Literal.None, second))
        {
            OneSidedGates += store.OperandsOf(second).IsEmpty ? 0 : 1;
            jobs.Add((!LiteralOf(first), second));
            return true;
        }

        return false;
    }

    private void DefineEquivalence(Literal guard, Formula first, Formula second)
    {
        (first, second) = nodes.HasLiteral(second) ? (second, first) : (first, second);
        Literal holds = LiteralOf(first);
        LiteralOf(!first);
        if (IsPermanent(guard) && !nodes.HasLiteral(second))
        {
            nodes.SetLiteral(second, holds);
        }

        AddClause([!guard, !holds, LiteralOf(second)]);
        AddClause([!guard, holds, LiteralOf(!second)]);
    }

    private void DefineChoice(Literal guard, Formula condition, Formula then, Formula otherwise)
    {
        Literal holds = LiteralOf(condition);
        LiteralOf(!condition);
        if (IsPermanent(guard))
        {
            Imply(holds, then);
            Imply(!holds, otherwise);
            return;
        }

        AddClause([!guard, !holds, LiteralOf(then)]);
        AddClause([!guard, holds, LiteralOf(otherwise)]);
        AddClause([!guard, LiteralOf(then), LiteralOf(otherwise)]);
    }

    private void AddClause(ReadOnlySpan<Literal> literals)
    {
        // A clause leaves with its scope only if it has a variable of that scope.
        bool isTiedToScope = selectors.Count == 0;
        foreach (Literal literal in literals)
        {
            isTiedToScope |= literal.Variable >= Selector.Variable;
        }

        sat.AddClause(isTiedToScope ? literals : [!Selector, .. literals]);
    }
}
