using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt;

/// <summary>What an expression stands for: the formula of a BoolExpr, or the term of a NumExpr.</summary>
internal readonly record struct Meaning(Formula Formula = default, Term Term = default);

/// <summary>Turns expressions into formulas and terms, without recursion, visiting a shared expression once.</summary>
/// <param name="terms">Builds the results.</param>
/// <param name="meaningOfVariable">Given constants, this makes translation an evaluation, since the builder folds them.</param>
/// <param name="nameExtreme">May give a variable for a Max or Min of these terms. Otherwise that is a nest of choices.</param>
internal sealed class ExprTranslator(TermBuilder terms, Func<Expr, Meaning> meaningOfVariable, Func<Expr, Term[], Term?>? nameExtreme = null)
{
    private readonly ScopedMap<Expr, Meaning> known = new();

    public int Count => known.Count;

    /// <summary>Forgets all but the first expressions that were translated.</summary>
    public void Truncate(int count) => known.Truncate(count);

    /// <exception cref="ArgumentException">The expression is outside difference logic.</exception>
    public Meaning Translate(Expr expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        var pending = new Stack<(Expr Expr, bool HasOperandsDone)>([(expression, false)]);
        while (pending.TryPop(out (Expr Expr, bool HasOperandsDone) next))
        {
            if (next.HasOperandsDone)
            {
                known.Add(next.Expr, Build(next.Expr));
            }
            else if (known.IndexOf(next.Expr) < 0)
            {
                pending.Push((next.Expr, true));
                for (int i = next.Expr.Operands.Length - 1; i >= 0; i--)
                {
                    pending.Push((next.Expr.Operands[i], false));
                }
            }
        }

        return Known(expression);
    }

    private Meaning Known(Expr expression) => known[known.IndexOf(expression)].Value;

    private Meaning Build(Expr expression)
    {
        try
        {
            Meaning[] operands = Array.ConvertAll(expression.Operands, Known);
            return expression.Kind == ExprKind.Variable ? meaningOfVariable(expression)
                : expression is BoolExpr ? new Meaning(BuildFormula(expression, operands))
                : new Meaning(Term: BuildTerm(expression, operands));
        }
        catch (NotDifferenceException refusal)
        {
            throw new ArgumentException($"{expression} is outside difference logic: {refusal.Message}.");
        }
    }

    private Formula BuildFormula(Expr expression, Meaning[] operands) => expression.Kind switch
    {
        ExprKind.Constant => Formula.Of(!expression.Value.IsZero),
        ExprKind.Named => operands[0].Formula,
        ExprKind.Not => !operands[0].Formula,
        ExprKind.And => terms.Store.And(Array.ConvertAll(operands, operand => operand.Formula)),
        ExprKind.Or => terms.Store.Or(Array.ConvertAll(operands, operand => operand.Formula)),
        ExprKind.Xor => terms.Store.Xor(operands[0].Formula, operands[1].Formula),
        ExprKind.Implies => terms.Store.Implies(operands[0].Formula, operands[1].Formula),
        ExprKind.Ite => terms.Store.Ite(operands[0].Formula, operands[1].Formula, operands[2].Formula),
        ExprKind.AtMost => terms.AtMost(operands[0].Term, operands[1].Term),
        ExprKind.AtLeast => terms.AtMost(operands[1].Term, operands[0].Term),
        ExprKind.Less => terms.LessThan(operands[0].Term, operands[1].Term),
        ExprKind.Greater => terms.LessThan(operands[1].Term, operands[0].Term),
        ExprKind.NoOverlap => KeepApart([.. operands.Chunk(3).Select(task => (task[0].Term, terms.Add(task[0].Term, task[1].Term), task[2].Formula))]),
        _ when expression.Operands is [BoolExpr, _] => terms.Store.Xor(operands[0].Formula, operands[1].Formula).NegatedIf(expression.Kind == ExprKind.Equal),
        ExprKind.Equal => terms.Equal(operands[0].Term, operands[1].Term),
        _ => terms.Distinct(Array.ConvertAll(operands, operand => operand.Term)),
    };

    private Term BuildTerm(Expr expression, Meaning[] operands) => expression.Kind switch
    {
        ExprKind.Constant => Term.Of(expression.Value),
        ExprKind.Add => operands.Aggregate(default(Term), (sum, operand) => terms.Add(sum, operand.Term)),
        ExprKind.Subtract => terms.Subtract(operands[0].Term, operands[1].Term),
        ExprKind.Negate => -operands[0].Term,
        ExprKind.Count => operands.Aggregate(default(Term), (sum, operand) => terms.Add(sum, terms.Ite(operand.Formula, Term.Of(1), default))),
        ExprKind.Max or ExprKind.Min => nameExtreme?.Invoke(expression, Array.ConvertAll(operands, operand => operand.Term))
            ?? Extreme(operands, isGreatest: expression.Kind == ExprKind.Max),
        ExprKind.Multiply => terms.Multiply(operands[0].Term, operands[1].Term),
        _ => terms.Ite(operands[0].Formula, operands[1].Term, operands[2].Term),
    };

    /// <summary>One clause for each pair, which is the form that machines are found in.</summary>
    private Formula KeepApart((Term Start, Term End, Formula IsPresent)[] tasks) => terms.Store.And(
    [
        .. tasks.SelectMany((_, index) => tasks.Take(index), (one, other) =>
            terms.Store.Or(!one.IsPresent, !other.IsPresent, terms.AtMost(other.End, one.Start), terms.AtMost(one.End, other.Start))),
    ]);

    private Term Extreme(ReadOnlySpan<Meaning> operands, bool isGreatest)
    {
        if (operands is [var only])
        {
            return only.Term;
        }

        Term first = Extreme(operands[..(operands.Length / 2)], isGreatest), second = Extreme(operands[(operands.Length / 2)..], isGreatest);
        return terms.Ite(terms.AtMost(first, second).NegatedIf(isGreatest), first, second);
    }
}
