namespace DlSmt.Cli.Generate.Proofs;

/// <summary>Brute force over finite domains. It shares nothing with the solver, so a status that it proves can test the solver.</summary>
internal static class Backtracking
{
    private const long StepLimit = 30_000_000;

    /// <param name="variables">How many values to choose.</param>
    /// <param name="domain">Each value is below this.</param>
    /// <param name="fits">Whether the value of the given variable agrees with those before it.</param>
    /// <param name="cost">The steps that one such test may take.</param>
    /// <returns>Whether all variables can have a value, or null if the steps ran out.</returns>
    public static bool? Search(int variables, int domain, Func<int[], int, bool> fits, long cost)
    {
        int[] values = new int[variables + 1];
        int current = 0;
        for (long steps = 0; current < variables; steps += cost + 1)
        {
            if (steps > StepLimit)
            {
                return null;
            }

            if (values[current] == domain)
            {
                if (--current < 0)
                {
                    return false;
                }

                values[current]++;
            }
            else if (fits(values, current))
            {
                values[++current] = 0;
            }
            else
            {
                values[current]++;
            }
        }

        return true;
    }

    /// <summary>The search for constraints on pairs. Compatible is asked about (variable, value, later variable, its value).</summary>
    public static bool? SearchPairs(int variables, int domain, Func<int, int, int, int, bool> compatible) =>
        Search(variables, domain, (values, last) =>
        {
            int other = 0;
            while (other < last && compatible(other, values[other], last, values[last]))
            {
                other++;
            }

            return other == last;
        }, cost: variables / 2);
}
