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
        var users = new GroupBuilder<(int, bool)>();
        var options = new List<(Literal, int)>();
        foreach ((int index, Support support) in ranking.Supports.Index())
        {
            foreach (Option option in support.Options)
            {
                foreach (Lead lead in option.Leads)
                {
                    leads.Add(options.Count, lead);
                    users.Add(lead.Target, (options.Count, lead.IsStrict));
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

    /// <summary>By support, the options that lead to it.</summary>
    public Grouped<(int Option, bool IsStrict)> Users { get; }

    public (int First, int End) OptionsOf(int support) => (firstOptions[support], firstOptions[support + 1]);
}
