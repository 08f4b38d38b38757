using DlSmt.Cnf.Structures;
using DlSmt.Search.Sat;

namespace DlSmt.Search.Edges;

/// <summary>An <see cref="Operation"/> over vertices and literals.</summary>
internal readonly record struct EncodedTask(int Start, int End, Literal Presence, Operation Exact);

/// <summary>Tasks of which no two overlap while their presence literals are true.</summary>
internal sealed record EncodedMachine(EncodedTask[] Tasks);
