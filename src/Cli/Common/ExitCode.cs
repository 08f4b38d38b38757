namespace DlSmt.Cli.Common;

/// <summary>The exit statuses, which are Z3's.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int Error = 1;
    public const int OutOfMemory = 101;
    public const int UnreadableFile = 108;
    public const int BadUsage = 109;
    public const int BadParameter = 110;
    public const int InternalError = 110;
}
