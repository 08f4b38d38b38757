using System.Text;

namespace DlSmt.Tests.Planning;

/// <summary>Small structured problems near the edge of satisfiability, as SMT-LIB, each constraint spelled in a way of its own.</summary>
internal sealed class Respeller(Random random)
{
    private readonly StringBuilder declarations = new();
    private readonly List<string> numbers = [];
    private string sort = "Int";
    private int count;

    public string Declarations => declarations.ToString();

    public List<string> Facts { get; } = [];

    public static Respeller Draw(string family, Random random)
    {
        var problem = new Respeller(random);
        Action draw = family switch
        {
            "shop" => problem.Shop,
            "frequencies" => problem.Frequencies,
            "ranking" => problem.Ranking,
            "windows" => problem.Windows,
            _ => problem.LargeDistinct,
        };
        draw();
        problem.AddSideConstraints();
        return problem;
    }

    public string Declare(string ofSort)
    {
        declarations.Append("(declare-const v").Append(count).Append(' ').Append(ofSort).Append(')');
        return $"v{count++}";
    }

    /// <summary>Tasks may have end variables, be optional, choose a machine or a duration, and have maximum lags.</summary>
    public void Shop()
    {
        sort = random.Next(3) == 0 ? "Real" : "Int";
        string origin = random.Next(2) == 0 ? "0" : Number();
        (int jobs, int machines, int style, int spelling) = (random.Next(3, 6), random.Next(1, 4), random.Next(7), random.Next(12));
        (jobs, machines) = style is 3 or 4 ? (Math.Min(jobs, 4), Math.Min(machines, 2)) : (jobs, machines);
        int horizon = ((style is 3 or 4 ? 2 : 4) * jobs) + random.Next(-2, 4 * machines);
        var tasks = new List<Task>();
        for (int job = 0; job < jobs; job++)
        {
            string ready = Plus(origin, random.Next(4));
            foreach (int machine in Enumerable.Range(0, machines).OrderBy(_ => random.Next()))
            {
                string start = Number();
                Facts.Add(AtMost(ready, start));
                Facts.AddRange(style == 6 && random.Next(2) == 0 ? [AtMost(start, Plus(ready, random.Next(12)))] : []);
                ready = AddTasks(tasks, start, machine, machines, style);
            }

            Facts.Add(AtMost(ready, Plus(origin, horizon - random.Next(3))));
        }

        foreach ((Task a, Task b) in Pairs(tasks).Where(pair => pair.A.Machine == pair.B.Machine && pair.A.Start != pair.B.Start && random.Next(80) > 0))
        {
            string apart = Apart(a, b, spelling < 8 ? spelling : random.Next(8));
            Facts.Add(a.Presence + b.Presence == "" ? apart : random.Next(2) == 0 ? $"(=> (and true {a.Presence} {b.Presence}) {apart})" : $"(or {Not(a.Presence)} {Not(b.Presence)} {apart})");
        }
    }

    /// <summary>Ranges may have holes, and the differences are disequalities or short separations.</summary>
    public void Frequencies()
    {
        string origin = random.Next(2) == 0 ? "0" : Number();
        (int size, int step, bool isColouring) = (random.Next(2, 6), random.Next(1, 4), random.Next(2) == 0);
        List<string> nodes = [.. Enumerable.Range(0, random.Next(4, 9)).Select(_ => Number())];
        foreach (string node in nodes)
        {
            int[] values = [.. Enumerable.Range(0, size).Where(index => index == 0 || random.Next(12) > 0).Select(index => index * step)];
            Facts.Add(random.Next(2) == 0
                ? $"(or false {string.Join(' ', values.Select(value => $"(= {node} {Plus(origin, value)})"))})"
                : $"(and (<= {origin} {node} {Plus(origin, values[^1])}) {string.Join(' ', Enumerable.Range(0, values[^1]).Except(values).Select(hole => $"(distinct {node} {Plus(origin, hole)})"))} true)");
        }

        foreach ((string a, string b) in Pairs(nodes).Where(_ => random.Next(7) < size))
        {
            Facts.Add(Apart(new Task(a, Plus(a, isColouring ? 1 : random.Next(1, 4)), 0, ""), new Task(b, Plus(b, 1), 0, ""), random.Next(8)));
        }
    }

    /// <summary>More points than are written out as pairs, most of them constants, under either sign.</summary>
    public void LargeDistinct()
    {
        sort = random.Next(4) == 0 ? "Real" : "Int";
        List<string> points = [.. Enumerable.Range(0, random.Next(2, 6)).Select(_ => Number())];
        points.ForEach(point => Facts.Add($"(<= {random.Next(22, 26)} {point} {random.Next(25, 29)})"));
        string distinct = $"(distinct {string.Join(' ', points.Select(point => Plus(point, random.Next(4) / 3)))} {string.Join(' ', Enumerable.Range(0, 25))})";
        Facts.Add(random.Next(4) switch { 0 => $"(not {distinct})", 1 => $"(= {distinct} {Atom()})", _ => distinct });
    }

    /// <summary>A game in which every play must be safe by progress measures; with one measure and strict steps, a logic program.</summary>
    public void Ranking()
    {
        sort = random.Next(4) == 0 ? "Real" : "Int";
        (int size, int measures, bool isAscending) = (random.Next(4, 9), random.Next(1, 4), random.Next(3) == 0);
        string[] reached = [.. Enumerable.Range(0, size).Select(_ => Declare("Bool"))];
        string[][] ranks = [.. reached.Select(_ => Enumerable.Range(0, measures).Select(_ => Number()).ToArray())];
        foreach ((int from, string condition) in reached.Index())
        {
            int priority = measures == 1 && random.Next(8) > 0 ? 0 : random.Next(-1, 2 * measures);
            string Move(int to)
            {
                IEnumerable<string> orders = Enumerable.Range(0, measures).Where(measure => 2 * measure >= priority && random.Next(25) > 0)
                    .Select(measure => $"({(isAscending ? "<" : ">")}{(2 * measure == priority ? "" : "=")} {ranks[from][measure]} {ranks[to][measure]})");
                string move = $"(and true {(random.Next(25) > 0 ? reached[to] : "")} {string.Join(' ', orders)})";
                string flag = random.Next(4) == 0 ? Declare("Bool") : "";
                Facts.AddRange(flag == "" ? [] : [$"({(random.Next(2) == 0 ? "=>" : "=")} {flag} {move})"]);
                return flag == "" ? move : flag;
            }

            List<string> moves = [.. Enumerable.Range(0, size).Where(to => to != from).OrderBy(_ => random.Next()).Take(random.Next(2, 4)).Select(Move)];
            string wayOut = random.Next(5) == 0 ? Declare("Bool") : "false";
            Facts.Add($"(=> {condition} (or {wayOut} ({(random.Next(4) == 0 ? "and" : "or")} {string.Join(' ', moves)})))");
            Facts.AddRange(wayOut == "false" ? [] : [$"(not (and {wayOut} {reached[random.Next(size)]}))"]);
        }

        Facts.Add($"(or {reached[0]} {reached[random.Next(size)]})");
    }

    /// <summary>Choices between orders, beside chains of strict orders and windows whose ends may have enormous denominators.</summary>
    public void Windows()
    {
        sort = random.Next(2) == 0 ? "Real" : "Int";
        string origin = random.Next(2) == 0 ? "0" : Number();
        List<string> events = [.. Enumerable.Range(0, random.Next(5, 10)).Select(_ => Number())];
        string Any() => events[random.Next(events.Count)];
        string Near(int value) => sort == "Int" ? Plus(origin, value) : $"(+ {Plus(origin, value)} (/ {random.Next(3)} {random.Next(1_000_000, 2_000_000_000)}))";
        bool hasWindows = random.Next(3) > 0;
        foreach ((int index, string next) in events.Index())
        {
            int start = index + random.Next(3);
            Facts.AddRange(hasWindows ? [AtMost(Near(start), next), AtMost(next, Near(start + random.Next(1, 8)))] : []);
            Facts.AddRange(events.Take(index).Where(_ => random.Next(4) == 0).Select(earlier => $"(< {earlier} {next})"));
        }

        Facts.AddRange(Enumerable.Range(0, random.Next(4, 14)).Select(_ => $"(or {AtMost(Plus(Any(), random.Next(3)), Any())} (< {Any()} {Any()}))"));
    }

    public void AddSideConstraints()
    {
        for (int left = random.Next(4); left > 0; left--)
        {
            string flag = Declare("Bool");
            Facts.AddRange(random.Next(5) switch
            {
                0 => [$"(or {Atom()} {Atom()})"],
                1 => [$"(=> {flag} {Atom()})", $"(or {flag} {Atom()})"],
                2 => [$"(or {flag} {Declare("Bool")})"],
                3 => [$"(= {flag} {Atom()})", $"(xor {flag} {Atom()})"],
                _ => [$"(< {numbers[random.Next(numbers.Count)]} {Number()})"],
            });
        }
    }

    /// <summary>A bound between two of the numbers, or one and a constant.</summary>
    public string Atom() => AtMost(numbers[random.Next(numbers.Count)], Plus(random.Next(4) == 0 ? "20" : numbers[random.Next(numbers.Count)], random.Next(8)));

    private static IEnumerable<(T A, T B)> Pairs<T>(List<T> items) => items.SelectMany((a, index) => items.Take(index).Select(b => (a, b)));

    private static string Not(string presence) => presence == "" ? "false" : $"(not {presence})";

    private static string Plus(string term, int offset) => offset == 0 ? term : offset < 0 ? $"(- {term} {-offset})" : $"(+ {term} {offset})";

    private string Number()
    {
        numbers.Add(Declare(sort));
        return numbers[^1];
    }

    private string AtMost(string a, string b) => sort == "Real" && random.Next(25) == 0 ? $"(< {a} {b})" : random.Next(2) == 0 ? $"(<= {a} {b})" : $"(not (> {a} {b}))";

    /// <summary>Returns the end of the operation.</summary>
    private string AddTasks(List<Task> tasks, string start, int machine, int machines, int style)
    {
        int duration = random.Next(1, 8);
        string end = style is 1 or 3 or 4 or 5 ? Number() : Plus(start, duration);
        string Lasts(int time) => $"({(random.Next(3) == 0 ? ">=" : "=")} {end} {Plus(start, time)})";
        if (style is 3 or 4)
        {
            string? choice = style == 4 ? Declare("Int") : null;
            string[] presences = [.. Enumerable.Range(0, 2).Select(mode => choice is null ? Declare("Bool") : $"(= {choice} {mode})")];
            Facts.Add($"(or {presences[0]} {presences[1]})");
            foreach ((int mode, string presence) in presences.Index())
            {
                Facts.Add($"(=> {presence} {Lasts(duration + (mode * random.Next(3)))})");
                tasks.Add(new Task(start, end, (machine + mode) % Math.Max(machines, 2), presence));
            }

            return end;
        }

        string optional = style == 2 && random.Next(2) == 0 ? Declare("Bool") : "";
        Facts.AddRange(style == 1 ? [Lasts(duration)] : style == 5 ? [$"(ite {Declare("Bool")} {Lasts(duration)} {Lasts(duration + 2)})"] : []);
        Facts.AddRange(optional == "" ? [] : [$"(or {optional} {tasks.Select(task => task.Presence).LastOrDefault(presence => presence != "", "false")})"]);
        tasks.Add(new Task(start, end, machine, optional));
        return end;
    }

    private string Apart(Task a, Task b, int spelling)
    {
        (string first, string second) = (AtMost(a.End, b.Start), AtMost(b.End, a.Start));
        (string p, string q) = spelling is 2 or 3 ? (Declare("Bool"), Declare("Bool")) : spelling == 6 ? (sort == "Int" && random.Next(8) == 0 ? Number() : Declare("Int"), "") : ("", "");
        return spelling switch
        {
            0 => $"(or {first} {second})",
            1 => $"(xor {first} {second})",
            2 => $"(and (=> {p} {first}) (=> (not {p}) {second}))",
            3 => $"(and (= {p} {first}) (= {q} {second}) (or {p} {q}))",
            4 => $"(ite (< {a.Start} {b.Start}) {first} {second})",
            5 => $"(and (=> (<= {a.Start} {b.Start}) {first}) (=> (<= {b.Start} {a.Start}) {second}))",
            6 => $"(and (<= 0 {p} 1) (=> (= {p} 1) {first}) (=> (= {p} 0) {second}))",
            _ => $"(not (and (not {first}) (not {second})))",
        };
    }

    private sealed record Task(string Start, string End, int Machine, string Presence);
}
