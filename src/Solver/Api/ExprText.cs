using System.Text;

namespace DlSmt;

/// <summary>Prints an expression for people to read.</summary>
internal static class ExprText
{
    // Sharing can make the full text exponentially long. This also bounds the recursion.
    private const int MostCharacters = 500;

    public static string Of(Expr expression) => Append(new StringBuilder(), expression).ToString();

    private static StringBuilder Append(StringBuilder text, Expr expression)
    {
        if (expression.Kind is ExprKind.Variable or ExprKind.Named or ExprKind.Constant)
        {
            return text.Append(SymbolOf(expression));
        }

        text.Append('(').Append(SymbolOf(expression));
        foreach ((int index, Expr operand) in expression.Operands.Index())
        {
            if (text.Length > MostCharacters)
            {
                return text.Append(" ...)");
            }

            bool isInTask = expression.Kind == ExprKind.NoOverlap;
            text.Append(isInTask && index % 3 == 0 ? " (task " : " ");
            Append(text, operand).Append(isInTask && index % 3 == 2 ? ")" : "");
        }

        return text.Append(')');
    }

    private static string SymbolOf(Expr expression) => expression.Kind switch
    {
        ExprKind.Variable or ExprKind.Named => expression.Name ?? "?",
        ExprKind.Constant => expression is NumExpr ? expression.Value.ToString() : expression.Value.IsZero ? "false" : "true",
        ExprKind.Implies => "=>",
        ExprKind.AtMost => "<=",
        ExprKind.AtLeast => ">=",
        ExprKind.Less => "<",
        ExprKind.Greater => ">",
        ExprKind.Equal => "=",
        ExprKind.NoOverlap => "no-overlap",
        ExprKind.Add => "+",
        ExprKind.Subtract or ExprKind.Negate => "-",
        ExprKind.Multiply => "*",
        _ => expression.Kind.ToString().ToLowerInvariant(),
    };
}
