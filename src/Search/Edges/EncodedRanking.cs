using DlSmt.Cnf.Structures;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Search.Edges;

/// <summary>A <see cref="Ranking"/> over literals, in flat tables. Options are numbered support by support.</summary>
internal sealed class EncodedRanking
{
    private readonly int[] firstOptions;

    public EncodedRanking(Ranking ranking, Func<Formula, Literal> encode)
    {
        Conditions = Array.ConvertAll(ranking.Supports, support => encode(support.Condition));
        firstOptions = new int[Conditions.Length + 1];
        var leads = new GroupBuilder<Lead>();
        var users = new GroupBuilder<int>();
        var options = new List<(Literal, int)>();
        foreach ((int index, Support support) in ranking.Supports.Index())
        {
            foreach (Option option in support.Options)
            {
                foreach (Lead lead in option.Leads)
                {
                    leads.Add(options.Count, lead);
                    if (lead.FallsInFirstMeasure)
                    {
                        users.Add(lead.Target, options.Count);
                    }
                }

                options.Add((encode(option.Formula), index));
            }

            firstOptions[index + 1] = options.Count;
        }

        (Options, Leads, Users) = ([.. options], leads.Build(options.Count), users.Build(Conditions.Length));
    }

    /// <summary>By support.</summary>
    public Literal[] Conditions { get; }

    public (Literal Literal, int Support)[] Options { get; }

    /// <summary>By option.</summary>
    public Grouped<Lead> Leads { get; }

    /// <summary>By support, the options with a lead to it that falls in the first measure.</summary>
    public Grouped<int> Users { get; }

    /// <summary>Whether most leads fall in the first measure, as in an answer-set program.</summary>
    public bool IsMostlyStrict => 2 * Users.Items.Length > Leads.Items.Length;

    public (int First, int End) OptionsOf(int support) => (firstOptions[support], firstOptions[support + 1]);
}
