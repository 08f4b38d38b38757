using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>The commands that set and get the logic, options and information.</summary>
internal static class InfoCommands
{
    public static void SetLogic(ScriptContext context, Items items)
    {
        int node = items.Take();
        if (context.Logic is not null)
        {
            throw new CommandException(0, "the logic has already been set");
        }

        // Wider logics are taken too: it is the atoms that decide whether a script is ours.
        string logic = context.Reader.ContentOf(node);
        bool hasOnlyReal = EndsWithAny(logic, "RDL", "LRA", "NRA");
        if (hasOnlyReal || EndsWithAny(logic, "IDL", "LIA", "NIA", "LIRA", "NIRA") || logic is "ALL" or "ALL_SUPPORTED" or "QF_UF" or "UF" or "QF_FD" or "QF_DT" or "QF_UFDT" or "QF_AX")
        {
            context.Logic = logic;
            context.Elaborator.NumeralSort = hasOnlyReal ? Sort.Real : Sort.Int;
        }
        else
        {
            context.ReplyUnsupported(node);
        }
    }

    public static void SetInfo(ScriptContext context, Items items)
    {
        int key = items.Take();
        int value = items.TakeAttributeValue();
        if (value >= 0 && context.Reader.ContentOf(key) == ":status")
        {
            context.Status = context.Reader.ContentOf(value) is var status and ("sat" or "unsat" or "unknown")
                ? status
                : throw context.Reader.ErrorAt(value, "expected sat, unsat or unknown");
        }
    }

    public static void SetOption(ScriptContext context, Items items)
    {
        int key = items.Take();
        (string name, string value) = (context.Reader.ContentOf(key), context.Reader.ContentOf(items.Take()));
        if (Settings.IsEarly(name) && !context.Stack.IsEmpty && context.Settings.Get(name) != value)
        {
            throw context.Reader.ErrorAt(key, $"{name} must be set before the first assert or push");
        }

        try
        {
            if (!context.Settings.Set(name, value))
            {
                context.ReplyUnsupported(key);
            }
        }
        catch (ArgumentException fault)
        {
            throw context.Reader.ErrorAt(key, fault.Message);
        }
    }

    public static void GetOption(ScriptContext context, Items items) => Answer(context, items, context.Settings.Get);

    public static void GetInfo(ScriptContext context, Items items) => Answer(context, items, key => key switch
    {
        ":name" => "(:name \"DlSmt\")",
        ":version" => $"(:version \"{Product.Version}\")",
        ":authors" => "(:authors \"The DlSmt contributors\")",
        ":error-behavior" => "(:error-behavior continued-execution)",
        ":assertion-stack-levels" => $"(:assertion-stack-levels {context.Stack.Depth})",
        ":status" => $"(:status {context.Status ?? "unknown"})",
        ":reason-unknown" => $"(:reason-unknown \"{context.Result?.Reason ?? "unknown"}\")",
        ":all-statistics" => StatisticsReport.Format(context.Options.EngineOptions.Statistics),
        _ => null,
    });

    public static void GetAssertions(ScriptContext context) =>
        context.Replies.Reply(context.Settings.ProduceAssertions
            ? $"({string.Join("\n ", context.Stack.Texts)})"
            : throw new CommandException(0, "this needs (set-option :produce-assertions true)"));

    public static void Echo(ScriptContext context, Items items)
    {
        int text = items.Take();
        context.Replies.Reply(context.Settings.IsCompliant ? context.Reader.TextOf(text) : context.Reader.ContentOf(text));
    }

    private static void Answer(ScriptContext context, Items items, Func<string, string?> lookUp)
    {
        int key = items.Take();
        if (lookUp(context.Reader.ContentOf(key)) is { } answer)
        {
            context.Replies.Reply(answer);
        }
        else
        {
            context.ReplyUnsupported(key);
        }
    }

    private static bool EndsWithAny(string text, params string[] endings) => endings.Any(ending => text.EndsWith(ending, StringComparison.Ordinal));
}
