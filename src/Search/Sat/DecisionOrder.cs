using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>Variables by how recently and how often they took part in conflicts. The heap holds at least every unassigned one that is not asleep.</summary>
internal sealed class DecisionOrder(Rng? random)
{
    private const double RescaleAbove = 1e150;
    private const int Absent = -1;

    private Vec<Entry> heap = new();
    private Vec<double> activities = new();
    private Vec<int> slots = new();
    private double increment = 1;

    public bool IsEmpty => heap.Count == 0;

    public int Top => heap[0].Variable;

    public double ActivityOf(int variable) => activities[variable];

    /// <summary>Whether it has taken part in one of the last few dozen conflicts.</summary>
    public bool IsRecent(int variable) => activities[variable] > increment / 20;

    public void Resize(int variableCount)
    {
        int before = slots.Count;
        for (int variable = before - 1; variable >= variableCount; variable--)
        {
            Remove(variable);
        }

        activities.Resize(variableCount);
        slots.Resize(variableCount, Absent);
        for (int variable = before; variable < variableCount; variable++)
        {
            // Tiny activities break ties: by the order of creation, or with a seed by chance within stretches of it.
            activities[variable] = 1e-6 / (variable + 1 + (random?.Next(64) ?? 0));
            Insert(variable);
        }
    }

    public void Insert(int variable)
    {
        if (slots[variable] == Absent)
        {
            heap.SetCount(heap.Count + 1);
            SiftUp(heap.Count - 1, new Entry(activities[variable], variable));
        }
    }

    public void Remove(int variable)
    {
        int slot = slots[variable];
        if (slot == Absent)
        {
            return;
        }

        slots[variable] = Absent;
        Entry last = heap.Pop();
        if (slot < heap.Count)
        {
            SiftUp(SinkHole(slot), last);
        }
    }

    public void Bump(int variable, double weight = 1)
    {
        double activity = activities[variable] += increment * weight;
        if (slots[variable] != Absent)
        {
            SiftUp(slots[variable], new Entry(activity, variable));
        }
    }

    /// <summary>Makes later bumps count for more, which is the same as multiplying every activity by the factor.</summary>
    public void Decay(double factor)
    {
        increment /= factor;
        if (increment > RescaleAbove)
        {
            increment /= RescaleAbove;
            foreach (ref double activity in activities)
            {
                activity /= RescaleAbove;
            }

            foreach (ref Entry entry in heap)
            {
                entry = entry with { Activity = activities[entry.Variable] };
            }
        }
    }

    private void SiftUp(int slot, Entry entry)
    {
        while (slot > 0 && heap[(slot - 1) >> 1].Activity < entry.Activity)
        {
            Place(slot, heap[(slot - 1) >> 1]);
            slot = (slot - 1) >> 1;
        }

        Place(slot, entry);
    }

    /// <summary>Moves an empty slot down to a leaf. The entry that refills it rarely rises far, so this saves a comparison a level.</summary>
    private int SinkHole(int slot)
    {
        int count = heap.Count;
        for (int child = (2 * slot) + 1; child < count; child = (2 * slot) + 1)
        {
            if (child + 1 < count)
            {
                child += heap[child + 1].Activity > heap[child].Activity ? 1 : 0;
            }

            Place(slot, heap[child]);
            slot = child;
        }

        return slot;
    }

    private void Place(int slot, Entry entry)
    {
        heap[slot] = entry;
        slots[entry.Variable] = slot;
    }

    private readonly record struct Entry(double Activity, int Variable);
}
