using CsCheck;

namespace DlSmt.Tests.Support;

/// <summary>Property tests that draw the same cases on every run.</summary>
internal static class Seeded
{
    /// <summary>Set DLSMT_TEST_SCALE=100 for a long run.</summary>
    public static int Scale { get; } = int.TryParse(Environment.GetEnvironmentVariable("DLSMT_TEST_SCALE"), out int scale) ? scale : 1;

    /// <summary>One of the values, shrinking towards the first.</summary>
    public static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    /// <summary>Checks the property on cases from a fixed stream. A failing case is handed to CsCheck to be shrunk, unless it is only a seed.</summary>
    public static void ForAll<T>(Gen<T> generator, int cases, Action<T> property, Func<T, string>? print = null, bool shrinks = true)
    {
        var random = new PCG(1, 20261220);
        for (int i = 0; i < cases * Scale; i++)
        {
            string seed = random.ToString();
            T value = generator.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception) when (shrinks)
            {
                generator.Sample(property, seed: seed, iter: 2000, threads: 1, print: print);
                throw;
            }
        }
    }
}
