namespace DlSmt.Cli.Generate.Instances;

/// <summary>Sets of integers in which no two pairs have the same sum.</summary>
internal static class SidonSet
{
    /// <summary>Erdős and Turán's set, rising from 0. The paper omits the factor 2, and its set then fails from order 8.</summary>
    public static long[] Of(int order)
    {
        long prime = Math.Max(order, 3);
        while (!IsPrime(prime))
        {
            prime++;
        }

        return [.. Enumerable.Range(0, order).Select(a => (2 * prime * a) + ((long)a * a % prime))];
    }

    private static bool IsPrime(long number) => Enumerable.Range(2, (int)Math.Sqrt(number) - 1).All(divisor => number % divisor != 0);
}
