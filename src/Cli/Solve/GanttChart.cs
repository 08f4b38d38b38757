using System.Globalization;
using System.Text;
using System.Xml;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cli.Solve;

/// <summary>Draws the last model of a script as an SVG picture, with a row for each machine.</summary>
internal sealed class GanttChart
{
    private const int Width = 1000;
    private const int Left = 90;
    private const int Right = 20;
    private const int Top = 12;
    private const int RowHeight = 34;
    private const double LetterWidth = 6.8;

    private readonly StringBuilder svg = new();

    /// <summary>Null until a check has given a model.</summary>
    public List<List<(string Name, Booking Booking)>>? Rows { get; set; }

    /// <summary>Why there is nothing to draw, if that is so.</summary>
    public string? Excuse => Rows is null ? "no check gave a model" : Rows.TrueForAll(row => row.Count == 0) ? "no machine was found: there are no tasks that must keep apart" : null;

    public string Draw()
    {
        int height = Excuse is null ? Top + (Rows!.Count * RowHeight) + 30 : 50;
        svg.Clear();
        Add($"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Width} {height}" width="{Width}" height="{height}" font-family="sans-serif" font-size="12">""");
        Add($"""<rect width="{Width}" height="{height}" fill="white"/>""");
        if (Excuse is null)
        {
            DrawRows(Rows!);
        }
        else
        {
            Add($"""<text x="20" y="30" font-size="16">Nothing to draw: {Excuse}.</text>""");
        }

        return svg.Append("</svg>\n").ToString();
    }

    // XML cannot hold most control characters at all.
    private static string Escape(string text) => System.Security.SecurityElement.Escape(string.Concat(text.Select(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter) ? letter : '\uFFFD')));

    /// <summary>1, 2 or 5 times a power of ten, for at most a dozen ticks.</summary>
    private static Rational TickOf(Rational span)
    {
        Rational power = Rational.One;
        while (power * 12 < span || power * 12 > span * 10)
        {
            power = power * 12 < span ? power * 10 : power / 10;
        }

        return power * 12 >= span * 5 ? power / 5 : power * 12 >= span * 2 ? power / 2 : power;
    }

    private void DrawRows(List<List<(string Name, Booking Booking)>> rows)
    {
        Booking[] all = [.. rows.SelectMany(row => row).Select(task => task.Booking)];
        Rational first = all.Min(booking => booking.Start), span = Rational.Max(all.Max(booking => booking.End) - first, Rational.Of(1, 1000));
        double X(Rational time) => Left + ((double)((time - first) * (100 * (Width - Left - Right)) / span).Floor().Numerator / 100);
        int bottom = Top + (rows.Count * RowHeight);
        Rational tick = all.All(booking => booking.Start.IsInteger && booking.End.IsInteger) ? TickOf(span).Ceiling() : TickOf(span);
        for (Rational time = (first / tick).Ceiling() * tick; time <= first + span; time += tick)
        {
            Add($"""<line x1="{X(time)}" x2="{X(time)}" y1="{Top}" y2="{bottom + 4}" stroke="#ddd"/><text x="{X(time)}" y="{bottom + 18}" text-anchor="middle" fill="#555">{time}</text>""");
        }

        Dictionary<int, int> hues = all.Select(booking => booking.Chain).Distinct().Index().ToDictionary(chain => chain.Item, chain => (210 + (137 * chain.Index)) % 360);
        foreach ((int index, List<(string Name, Booking Booking)> row) in rows.Index())
        {
            int y = Top + (index * RowHeight);
            Add($"""<text x="{Left - 8}" y="{y + 21}" text-anchor="end">machine {index + 1}</text>""");
            foreach ((string name, Booking booking) in row)
            {
                (double x, double width) = (X(booking.Start), Math.Round(X(booking.End) - X(booking.Start), 2));
                Add($"""<g><title>{Escape(name)}: {booking.Start} to {booking.End}</title><rect x="{x}" y="{y + 3}" width="{width}" height="{RowHeight - 6}" fill="hsl({hues[booking.Chain]},60%,80%)" stroke="#444" stroke-width="0.5"/>""");
                int room = (int)((width - 4) / LetterWidth);
                string label = name.Length <= room ? name : room < 5 ? "" : $"{string.Concat(name.EnumerateRunes().Take(room - 1))}\u2026";
                Add($"""<text x="{Math.Round(x + (width / 2), 2)}" y="{y + 21}" text-anchor="middle">{Escape(label)}</text></g>""");
            }
        }
    }

    private void Add(FormattableString element) => svg.Append(element.ToString(CultureInfo.InvariantCulture)).Append('\n');
}
