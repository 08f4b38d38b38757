using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt;

/// <summary>What an expression stands for: the formula of a BoolExpr, or the term of a NumExpr.</summary>
internal readonly record struct Meaning(Formula Formula = default, Term Term = default);

/// <summary>Turns expressions into formulas and terms, without recursion, visiting a shared expression once.</summary>
/// <param name="terms">Builds the results.</param>
/// <param name="meaningOfVariable">Given constants, this makes translation an evaluation, since the builder folds them.</param>
internal sealed class ExprTranslator(TermBuilder terms, Func<Expr, Meaning> meaningOfVariable)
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
        ExprKind.Not => !operands[0].Formula,
        ExprKind.And => terms.Store.And(Array.ConvertAll(operands, operand => operand.Formula)),
        ExprKind.Or => terms.Store.Or(Array.ConvertAll(operands, operand => operand.Formula)),
        ExprKind.Xor => terms.Store.Xor(operands[0].Formula, operands[1].Formula),
        ExprKind.Ite => terms.Store.Ite(operands[0].Formula, operands[1].Formula, operands[2].Formula),
        ExprKind.AtMost => terms.AtMost(operands[0].Term, operands[1].Term),
        ExprKind.Equal => terms.Equal(operands[0].Term, operands[1].Term),
        _ => terms.Distinct(Array.ConvertAll(operands, operand => operand.Term)),
    };

    private Term BuildTerm(Expr expression, Meaning[] operands) => expression.Kind switch
    {
        ExprKind.Constant => Term.Of(expression.Value),
        ExprKind.Add => terms.Add(operands[0].Term, operands[1].Term),
        ExprKind.Subtract => terms.Subtract(operands[0].Term, operands[1].Term),
        ExprKind.Multiply => terms.Multiply(operands[0].Term, operands[1].Term),
        _ => terms.Ite(operands[0].Formula, operands[1].Term, operands[2].Term),
    };
}
