using System.Text.RegularExpressions;
using DlSmt.Tests.Tools;

namespace DlSmt.Tests.Library;

/// <summary>A file's using lines show what it touches only if namespaces follow folders.</summary>
public sealed partial class LayoutTest
{
    private static readonly string Source = Path.Combine(ToolRun.Root, "src");

    private static readonly (string Folder, string Text)[] Files =
    [
        .. Directory.EnumerateFiles(Source, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Parts: Path.GetRelativePath(Source, path).Split(Path.DirectorySeparatorChar), Path: path))
            .Where(file => !file.Parts.Contains("obj"))
            .Select(file => ($"DlSmt.{string.Join('.', file.Parts[..^1])}", File.ReadAllText(file.Path))),
    ];

    [Fact]
    public void Namespaces_FollowFolders_ButForThePublicOne() =>
        Files.Where(file => !file.Text.Contains($"namespace {file.Folder};") && !file.Text.Contains("namespace DlSmt;")).Select(file => file.Folder).ShouldBeEmpty();

    [Fact]
    public void Folders_DoNotUseEachOtherInACircle()
    {
        Dictionary<string, HashSet<string>> uses = Files.GroupBy(file => file.Folder)
            .ToDictionary(folder => folder.Key, folder => folder.SelectMany(file => Using().Matches(file.Text)).Select(match => match.Groups[1].Value).Where(used => used != folder.Key).ToHashSet());
        while (uses.Keys.FirstOrDefault(folder => !uses[folder].Any(uses.ContainsKey)) is { } leaf)
        {
            uses.Remove(leaf);
        }

        uses.Keys.ShouldBeEmpty();
    }

    [GeneratedRegex(@"^using (DlSmt[\w.]*);", RegexOptions.Multiline)]
    private static partial Regex Using();
}
