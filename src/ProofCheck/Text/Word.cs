namespace DlSmt.ProofCheck.Text;

/// <summary>A symbol or keyword, by its number in the <see cref="WordTable"/>. Those that have a meaning come first.</summary>
internal enum Word
{
    // Operators that every logic has, and then those whose names a script may take for itself.
    True, False, Not, And, Or, Xor, Implies, Equal, Distinct, Ite, AtMost, Less, AtLeast, Greater, Plus, Minus, Times,
    Divide, Abs, Div, Mod, ToReal, ToInt, IsInt,

    // The forms that can prove the empty clause.
    Let, Annotate, LetProof, Res, Assume, Oracle,

    // Core axioms.
    TrueIntro, FalseElim, NotIntro, NotElim, AndIntro, AndElim, OrIntro, OrElim, ImpliesIntro, ImpliesElim,
    IffIntro1, IffIntro2, IffElim1, IffElim2, XorIntro, XorElim, EqualIntro, EqualElim, DistinctIntro, DistinctElim,
    Ite1, Ite2, Refl, Symm, Trans, Cong, Expand, DeleteAnnotation,

    // Arithmetic axioms.
    Farkas, Trichotomy, Total, TotalInt, PolyAdd, PolyMul, MulPos, DivideDef, DivLow, DivHigh, ModDef, ToRealDef, ToIntLow, ToIntHigh,

    // Commands.
    Assert, AssertNot, CheckSat, CheckSatAssuming, CheckSatUsing, GetProof, Push, Pop, Reset, ResetAssertions, SetLogic, SetOption, Exit,
    DeclareConst, DeclareFun, DefineConst, DefineFun, DefineFunRec, DeclareSort, DeclareSortParameter, DefineSort,
    DeclareDatatype, DeclareDatatypes, DefineFunsRec,

    // Sorts, attributes and responses.
    Bool, Int, Real, As, Named, GlobalDeclarations, GlobalDecls, Sat, Unsat, Unknown, Success, Unsupported, Error, Objectives,
}

internal static class Words
{
    /// <summary>In the order of <see cref="Word"/>.</summary>
    public const string Spellings =
        "true false not and or xor => = distinct ite <= < >= > + - * "
        + "/ abs div mod to_real to_int is_int "
        + "let ! let-proof res assume oracle "
        + "true+ false- not+ not- and+ and- or+ or- =>+ =>- "
        + "=+1 =+2 =-1 =-2 xor+ xor- =+ =- distinct+ distinct- "
        + "ite1 ite2 refl symm trans cong expand del! "
        + "farkas trichotomy total total-int poly+ poly* mulpos /def div-low div-high mod-def to_real-def to_int-low to_int-high "
        + "assert assert-not check-sat check-sat-assuming check-sat-using get-proof push pop reset reset-assertions set-logic set-option exit "
        + "declare-const declare-fun define-const define-fun define-fun-rec declare-sort declare-sort-parameter define-sort "
        + "declare-datatype declare-datatypes define-funs-rec "
        + "Bool Int Real as :named :global-declarations :global-decls sat unsat unknown success unsupported error objectives";
}
