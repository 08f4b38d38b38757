namespace DlSmt.Solver.Proofs.Calculus;

/// <summary>The rules of RESOLUTE that our proofs use. The format spells In as + and Out as -.</summary>
internal enum Rule : byte
{
    /// <summary>Resolution, on several clauses in turn.</summary>
    Chain,
    Assume, TrueIn, FalseOut, NotIn, NotOut, AndIn, AndOut, OrIn, OrOut, ImpliesIn, ImpliesOut,
    IffIn1, IffIn2, IffOut1, IffOut2, XorIn, XorOut, DistinctIn, DistinctOut, Ite1, Ite2,
    Reflexivity, Symmetry, Transitivity, Congruence, Expand, DropAttributes,
    Trichotomy, Total, TotalInt, Farkas, Add, Multiply, Divide, ToReal,
}

internal static class Rules
{
    private static readonly string[] Names =
        ("res assume true+ false- not+ not- and+ and- or+ or- =>+ =>- =+1 =+2 =-1 =-2 xor+ xor- distinct+ distinct- ite1 ite2 "
        + "refl symm trans cong expand del! trichotomy total total-int farkas poly+ poly* /def to_real-def").Split(' ');

    public static string NameOf(Rule rule) => Names[(int)rule];
}
