using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Values;

/// <summary>
/// Numbers the variables, Booleans and names of a clause view densely. Numeric variables that atoms connect can be shifted
/// together, so in each such group the one that most others are bounded against is held at 0: it is the group's origin.
/// All origins have the number of the anchor.
/// </summary>
internal sealed class ValueVariables
{
    private const int Absent = -1;

    private readonly ClauseView view;
    private readonly int[] numbers;
    private readonly int[] nameNumbers;
    private readonly int[] origins;

    // By number: the store's index, or the complement of a name's block.
    private readonly List<int> sources = [Variable.IntZero.Index];

    public ValueVariables(ClauseView view, IReadOnlyList<Bound> bounds)
    {
        this.view = view;
        int count = view.Store.VariableCount;
        (numbers, nameNumbers, origins) = (new int[count], new int[view.BlockCount], new int[count]);
        Array.Fill(numbers, Absent);
        Array.Fill(origins, Absent);
        var groups = new DisjointSets(count);
        int[] degrees = new int[count];
        List<int> numeric = [];
        void Connect(int left, int right, int weight)
        {
            foreach (int index in (ReadOnlySpan<int>)[left, right])
            {
                if (degrees[index] == 0)
                {
                    numeric.Add(index);
                }

                degrees[index] = Math.Max(degrees[index], 1) + weight;
            }

            groups.Join(left, right);
        }

        for (int clause = 0; clause < view.ClauseCount; clause++)
        {
            foreach (PairLiteral literal in view[clause])
            {
                if (!view.IsFlag(literal))
                {
                    Connect(literal.Left, literal.Right, view[clause].Length == 1 ? FiniteEnds(literal.Set.Hull) : 0);
                }
            }
        }

        foreach (Bound bound in bounds)
        {
            Connect(bound.Literal.Left, bound.Literal.Right, 1);
        }

        foreach (int block in Enumerable.Range(0, view.BlockCount).Where(view.IsOpaque))
        {
            Variable[] members = view.Store.VariablesOf(view.FormulaOf(block));
            Array.ForEach(members, member => Connect(member.Index, members[0].Index, 0));
        }

        numeric.Sort();
        Number(numeric, groups, degrees);
        NumericCount = sources.Count;
    }

    public int Count => sources.Count;

    /// <summary>The numbers below this are the anchor and the numeric variables. The others are flags, with values 0 and 1.</summary>
    public int NumericCount { get; }

    /// <summary>How many numeric variables there are, each origin counted.</summary>
    public int Vertices { get; private set; }

    /// <summary>Negative if no clause has the variable.</summary>
    public int NumberOf(Variable variable) => variable.Index < numbers.Length ? numbers[variable.Index] : Absent;

    /// <summary>A flag gets its number when it is first asked for.</summary>
    public int NumberOfFlag(in PairLiteral literal)
    {
        ref int number = ref literal.IsName ? ref nameNumbers[literal.Block] : ref numbers[literal.Left];
        if (number <= 0)
        {
            number = sources.Count;
            sources.Add(literal.Left);
        }

        return number;
    }

    public bool IsName(int number) => sources[number] < 0;

    /// <summary>Not for the anchor or a name.</summary>
    public Variable VariableOf(int number) => new(sources[number]);

    /// <summary>The origin of a numeric variable's group.</summary>
    public Variable OriginOf(int number) => new(origins[sources[number]]);

    /// <summary>What a name stands for.</summary>
    public Formula FormulaOfName(int number) => view.FormulaOf(~sources[number]);

    private static int FiniteEnds(Interval hull) => (hull.Low.IsFinite ? 1 : 0) + (hull.High.IsFinite ? 1 : 0);

    private void Number(List<int> numeric, DisjointSets groups, int[] degrees)
    {
        foreach (int index in numeric)
        {
            ref int origin = ref origins[groups.Find(index)];
            origin = origin == Absent || degrees[index] > degrees[origin] ? index : origin;
        }

        foreach (int index in numeric)
        {
            origins[index] = origins[groups.Find(index)];
            numbers[index] = origins[index] == index ? ValueProblem.Anchor : sources.Count;
            if (origins[index] != index)
            {
                sources.Add(index);
            }
        }

        Vertices = numeric.Count;
    }
}
