namespace DlSmt.Frontend.Syntax;

/// <summary>The symbols that the language gives a meaning, by their numbers in every <see cref="SymbolTable"/>.</summary>
internal enum Word
{
    // Constants and operators that a script cannot redefine.
    True, False, Not, And, Or, Xor, Implies, Equal, Distinct, Ite, AtMost, Less, AtLeast, Greater, Plus, Minus, Times,

    // Operators that only some logics have, so that a script may use their names.
    Divide, Abs, Div, Mod, ToReal, ToInt, IsInt, ImpliesAlias, Iff,

    // Operators of Z3 that are recognised only to be refused.
    Rem, Power,

    // Reserved words.
    Let, Annotate, Exists, Forall, As, Indexed, Match, Par, BinaryWord, DecimalWord, HexadecimalWord, NumeralWord, StringWord,

    // The standard's commands, which are reserved too.
    Assert, CheckSat, CheckSatAssuming, DeclareConst, DeclareDatatype, DeclareDatatypes, DeclareFun, DeclareSort, DefineFun,
    DefineFunRec, DefineFunsRec, DefineSort, Echo, Exit, GetAssertions, GetAssignment, GetInfo, GetModel, GetOption, GetProof,
    GetUnsatAssumptions, GetUnsatCore, GetValue, Pop, Push, Reset, ResetAssertions, SetInfo, SetLogic, SetOption,

    // Z3's commands, and the head of an SMT-LIB 1 file.
    DefineConst, Eval, Minimize, Maximize, AssertSoft, GetObjectives, Benchmark,

    // Sorts and attributes.
    Bool, Int, Real, Named, Weight, Id,
}

internal static class Words
{
    public const int Count = (int)Word.Id + 1;

    /// <summary>In the order of <see cref="Word"/>.</summary>
    public static ReadOnlySpan<byte> Spellings =>
        "true false not and or xor => = distinct ite <= < >= > + - * "u8
        + "/ abs div mod to_real to_int is_int implies iff "u8
        + "rem ^ "u8
        + "let ! exists forall as _ match par BINARY DECIMAL HEXADECIMAL NUMERAL STRING "u8
        + "assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun declare-sort "u8
        + "define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions get-assignment get-info get-model "u8
        + "get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push reset reset-assertions set-info "u8
        + "set-logic set-option "u8
        + "define-const eval minimize maximize assert-soft get-objectives benchmark "u8
        + "Bool Int Real :named :weight :id"u8;

    public static string SpellingOf(Word word) => System.Text.Encoding.ASCII.GetString(Spellings).Split(' ')[(int)word];

    public static bool IsFixed(Word word) => word <= Word.Times;

    public static bool IsOperator(Word word) => word is >= Word.Not and <= Word.Power;

    public static bool IsReserved(Word word) => word is >= Word.Let and <= Word.SetOption;
}
