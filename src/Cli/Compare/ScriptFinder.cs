using DlSmt.Cli.Common;
using DlSmt.Frontend.Syntax;

namespace DlSmt.Cli.Compare;

/// <summary>Turns files and folders into the scripts to compare on, each of which is known to open.</summary>
internal static class ScriptFinder
{
    /// <exception cref="UnreadableInputException">A file or folder cannot be opened, or a folder has no script.</exception>
    public static string[] Find(IEnumerable<string> paths) => [.. paths.SelectMany(Expand).Select(Probed).DistinctBy(Path.GetFullPath)];

    public static bool IsScript(string path) =>
        path.EndsWith(".smt2", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".smt2.gz", StringComparison.OrdinalIgnoreCase);

    private static string[] Expand(string path) =>
        !Directory.Exists(path) ? [path]
        : Search(path).Order(StringComparer.Ordinal).ToArray() is [_, ..] found ? found
        : throw new UnreadableInputException($"there is no .smt2 or .smt2.gz file in '{path}'");

    private static IEnumerable<string> Search(string folder) => InputFile.Files(folder).Where(IsScript).Concat(InputFile.Folders(folder).SelectMany(Search));

    // A named pipe has no length, and would lose its writer if it were opened twice.
    private static string Probed(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length > 0)
        {
            InputFile.Read(path, _ => { });
        }

        return path;
    }
}
