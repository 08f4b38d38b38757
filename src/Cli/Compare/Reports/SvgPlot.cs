using System.Net;
using System.Text;

namespace DlSmt.Cli.Compare.Reports;

/// <summary>Places values between 0 and 1, and names the places that get a grid line.</summary>
internal sealed record Axis(string Title, Func<double, double> Place, IReadOnlyList<(double Value, string Label)> Ticks)
{
    /// <summary>From a millisecond to the limit, with one more line at twice the limit for runs that did not solve their file.</summary>
    public static Axis Time(string title, double limit, bool withUnsolved)
    {
        double least = Math.Min(0.001, limit / 10);
        double top = withUnsolved ? 0.92 : 1;
        IEnumerable<double> powers = Enumerable.Range(-3, 12).Select(power => Math.Pow(10, power)).Where(power => power < limit / 2);
        List<(double, string)> ticks = [.. powers.Append(limit).Select(tick => (tick, $"{tick:G6}"))];
        if (withUnsolved)
        {
            ticks.Add((2 * limit, "n/s"));
        }

        return new Axis(title, value => value >= 2 * limit ? 1 : top * Math.Log(Math.Clamp(value, least, limit) / least) / Math.Log(limit / least), ticks);
    }

    public static Axis Count(string title, int most)
    {
        int step = Enumerable.Range(0, 27).Select(i => (i % 3) switch { 0 => 1, 1 => 2, _ => 5 } * (int)Math.Pow(10, i / 3)).First(size => most / size <= 8);
        return new Axis(title, value => value / most, [.. Enumerable.Range(0, (most / step) + 1).Select(i => ((double)i * step, $"{i * step}"))]);
    }
}

/// <summary>A square plot as inline SVG. Colours come from the page's style sheet, by class.</summary>
internal sealed class SvgPlot
{
    private const int Left = 62;
    private const int Top = 12;
    private const int Side = 360;

    private readonly StringBuilder body = new();
    private readonly Axis across;
    private readonly Axis up;

    public SvgPlot(Axis across, Axis up)
    {
        (this.across, this.up) = (across, up);
        foreach ((double value, string label) in across.Ticks)
        {
            Add($"""<path class="grid" d="M{X(value):F1} {Top}v{Side}"/><text x="{X(value):F1}" y="{Top + Side + 18}" text-anchor="middle">{label}</text>""");
        }

        foreach ((double value, string label) in up.Ticks)
        {
            Add($"""<path class="grid" d="M{Left} {Y(value):F1}h{Side}"/><text x="{Left - 8}" y="{Y(value) + 4:F1}" text-anchor="end">{label}</text>""");
        }

        Add($"""<text x="{Left + (Side / 2)}" y="{Top + Side + 40}" text-anchor="middle">{WebUtility.HtmlEncode(across.Title)}</text>""");
        Add($"""<text transform="translate(14 {Top + (Side / 2)}) rotate(-90)" text-anchor="middle">{WebUtility.HtmlEncode(up.Title)}</text>""");
    }

    public void Line(IEnumerable<(double X, double Y)> points, string style) =>
        Add($"""<polyline class="{style}" points="{string.Join(' ', points.Select(point => $"{X(point.X):F1},{Y(point.Y):F1}"))}"/>""");

    public void Dot(double x, double y, string style, string tip) =>
        Add($"""<circle class="{style}" cx="{X(x):F1}" cy="{Y(y):F1}" r="3.5"><title>{WebUtility.HtmlEncode(tip)}</title></circle>""");

    public override string ToString() => $"""<svg role="img" viewBox="0 0 {Left + Side + 18} {Top + Side + 48}">{"\n"}{body}</svg>""";

    private double X(double value) => Left + (Side * across.Place(value));

    private double Y(double value) => Top + (Side * (1 - up.Place(value)));

    private void Add(string element) => body.Append(element).Append('\n');
}
