namespace DlSmt.Frontend.Syntax;

/// <summary>The symbols that the language gives a meaning, by their numbers in every <see cref="SymbolTable"/>.</summary>
internal enum Word
{
    // Constants and operators that a script cannot redefine.
    True, False, Not, And, Or, Xor, Implies, Equal, Distinct, Ite, AtMost, Less, AtLeast, Greater, Plus, Minus, Times,

    // Operators that only some logics have, or only Z3, so that a script may use their names.
    Divide, Abs, Div, Mod, ToReal, ToInt, IsInt, ImpliesAlias, Iff, If, Rem, Power, Select, Store,

    // Reserved words.
    Let, Annotate, Exists, Forall, Lambda, As, Indexed, Match, Par, BinaryWord, DecimalWord, HexadecimalWord, NumeralWord, StringWord,

    // The standard's commands, which are reserved too.
    Assert, CheckSat, CheckSatAssuming, DeclareConst, DeclareDatatype, DeclareDatatypes, DeclareFun, DeclareSort, DeclareSortParameter,
    DefineConst, DefineFun, DefineFunRec, DefineFunsRec, DefineSort, Echo, Exit, GetAssertions, GetAssignment, GetInfo, GetModel,
    GetOption, GetProof, GetUnsatAssumptions, GetUnsatCore, GetValue, Pop, Push, Reset, ResetAssertions, SetInfo, SetLogic, SetOption,

    // Z3's commands, and the head of an SMT-LIB 1 file.
    AssertNot, CheckSatUsing, ModelAdd, ModelDel, Eval, Minimize, Maximize, AssertSoft, GetObjectives, Include, Benchmark,

    // Indexed and sorted functions.
    CountAtMost, CountAtLeast, WeighAtMost, WeighAtLeast, WeighExactly, Divisible, Is, Const,

    // Sorts and attributes.
    Bool, Int, Real, Array, Named, Weight, DecimalWeight, Id,
}

internal static class Words
{
    public const int Count = (int)Word.Id + 1;

    /// <summary>In the order of <see cref="Word"/>.</summary>
    public static ReadOnlySpan<byte> Spellings =>
        "true false not and or xor => = distinct ite <= < >= > + - * "u8
        + "/ abs div mod to_real to_int is_int implies iff if rem ^ select store "u8
        + "let ! exists forall lambda as _ match par BINARY DECIMAL HEXADECIMAL NUMERAL STRING "u8
        + "assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun declare-sort "u8
        + "declare-sort-parameter define-const define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions "u8
        + "get-assignment get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push reset "u8
        + "reset-assertions set-info set-logic set-option "u8
        + "assert-not check-sat-using model-add model-del eval minimize maximize assert-soft get-objectives include benchmark "u8
        + "at-most at-least pble pbge pbeq divisible is const "u8
        + "Bool Int Real Array :named :weight :dweight :id"u8;

    public static string SpellingOf(Word word) => System.Text.Encoding.ASCII.GetString(Spellings).Split(' ')[(int)word];

    public static bool IsFixed(Word word) => word <= Word.Times;

    public static bool IsOperator(Word word) => word is >= Word.Not and <= Word.Store;

    /// <summary>Whether a list that starts with the word is no application.</summary>
    public static bool StartsTerm(Word word) => word is >= Word.Let and <= Word.Match;

    public static bool IsReserved(Word word) => word is >= Word.Let and <= Word.SetOption;

    public static bool IsCheck(Word? command) => command is Word.CheckSat or Word.CheckSatAssuming or Word.CheckSatUsing;
}
