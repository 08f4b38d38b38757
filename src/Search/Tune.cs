namespace DlSmt.Search;

internal static class Tune
{
    public static int Get(string name, int value) => int.TryParse(Environment.GetEnvironmentVariable(name), out int set) ? set : value;
}
