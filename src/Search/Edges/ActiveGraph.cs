using System.Runtime.CompilerServices;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Edges;

/// <summary>An active arc seen from one end. Its age is its number in the order of activation.</summary>
internal readonly record struct Link<T>(int Other, int Age, T Weight);

/// <summary>
/// The arcs that are switched on, as a stack. Each vertex lists its links oldest first, so a search can confine itself
/// to the graph as it stood at an earlier moment; that is what lets explanations wait until they are needed.
/// </summary>
internal sealed class ActiveGraph<T>
{
    private readonly bool blamesRoot;
    private Vec<Activation> activations = new();

    public ActiveGraph(int vertexCount, ReadOnlySpan<Arc<T>> arcs, bool blamesRoot)
    {
        this.blamesRoot = blamesRoot;
        Outgoing.Reset(vertexCount);
        Incoming.Reset(vertexCount);
        foreach (ref readonly Arc<T> arc in arcs)
        {
            Outgoing.Expect(arc.From);
            Incoming.Expect(arc.To);
        }

        Outgoing.LayOut(leaveRoom: false);
        Incoming.LayOut(leaveRoom: false);
        activations.Reserve(arcs.Length);
    }

    public PooledLists<Link<T>> Outgoing { get; } = new();

    public PooledLists<Link<T>> Incoming { get; } = new();

    public int Count => activations.Count;

    /// <summary>How many of the oldest arcs hold at the root, and so need no place in an explanation.</summary>
    public int RootCount { get; private set; }

    public ref Activation this[int age] => ref activations[age];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Activate(in Arc<T> arc, int trailPosition, bool isRoot)
    {
        Outgoing.Add(arc.From, new Link<T>(arc.To, activations.Count, arc.Weight));
        Incoming.Add(arc.To, new Link<T>(arc.From, activations.Count, arc.Weight));
        activations.Add(new Activation(arc.Guard, arc.From, arc.To, trailPosition));
        RootCount += isRoot ? 1 : 0;
    }

    public void Backtrack(int trailLength)
    {
        while (activations.Count > RootCount && activations.Last.TrailPosition >= trailLength)
        {
            Activation undone = activations.Pop();
            Outgoing.RemoveLast(undone.From);
            Incoming.RemoveLast(undone.To);
        }
    }

    /// <summary>Appends the negated guard of an arc, unless it holds at the root and no proof wants it.</summary>
    public void Blame(int age, ref Vec<Literal> clause)
    {
        if (age >= RootCount || blamesRoot)
        {
            clause.Add(!activations[age].Guard);
        }
    }
}

internal readonly record struct Activation(Literal Guard, int From, int To, int TrailPosition);
