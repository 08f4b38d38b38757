using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Values;

namespace DlSmt.Cnf.Structures;

/// <summary>Says that Second starts at least FirstLag after First, or First at least SecondLag after Second, unless one of the escapes holds.</summary>
/// <param name="FirstEnd">The variable through which First is put before Second: its end, or itself.</param>
/// <param name="Escapes">Gaps on one variable each.</param>
internal readonly record struct Separation(int First, int Second, long FirstLag, long SecondLag, int FirstEnd, int SecondEnd, Gap[] Escapes, Grounds? Grounds);
