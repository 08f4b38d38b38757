using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using DlSmt.Theory.Collections;

namespace DlSmt.Frontend.Syntax;

/// <summary>
/// Numbers the distinct symbols densely, the words of <see cref="Word"/> first. With many symbols a look-up costs what its
/// cache misses cost, so the table is open, and a slot holds all that is needed to recognise a short name.
/// Symbols enter it in order and leave in reverse, so emptying a slot never breaks another symbol's run of probes.
/// </summary>
internal sealed class SymbolTable
{
    private const ulong Multiplier = 0x9E3779B97F4A7C15UL;

    private Slot[] slots = new Slot[512];
    private ulong[] keys = new ulong[256];
    private int[] starts = new int[257];
    private byte[] spellings = new byte[2048];

    public SymbolTable()
    {
        foreach (Range word in Words.Spellings.Split((byte)' '))
        {
            Intern(Words.Spellings[word]);
        }
    }

    public int Count { get; private set; }

    public string this[int symbol] => SourceBuffer.Decode(Spelling(symbol));

    /// <summary>A name of up to eight bytes is its own key. Eight must be readable from its start, however short it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong KeyOfPadded(ReadOnlySpan<byte> name)
    {
        if ((uint)(name.Length - 1) >= sizeof(ulong))
        {
            return HashOf(name);
        }

        ulong word = BinaryPrimitives.ReadUInt64LittleEndian(MemoryMarshal.CreateReadOnlySpan(in MemoryMarshal.GetReference(name), sizeof(ulong)));
        return word & (ulong.MaxValue >> (64 - (8 * name.Length)));
    }

    public ReadOnlySpan<byte> Spelling(int symbol) => spellings.AsSpan(starts[symbol]..starts[symbol + 1]);

    public int Intern(ReadOnlySpan<byte> name)
    {
        Span<byte> padded = stackalloc byte[sizeof(ulong)];
        return name.TryCopyTo(padded) ? Intern(name, KeyOfPadded(padded[..name.Length])) : Intern(name, HashOf(name));
    }

    /// <summary>Starts to fetch the slot that <see cref="Intern(ReadOnlySpan{byte}, ulong)"/> will want.</summary>
    public void Prefetch(ulong key) => Cache.Prefetch(ref slots[HomeOf(key)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ReadOnlySpan<byte> name, ulong key)
    {
        for (int index = HomeOf(key); slots[index].IsUsed; index = (index + 1) & (slots.Length - 1))
        {
            ref Slot slot = ref slots[index];
            if (slot.Key == key && slot.Size == name.Length + 1 && (name.Length <= sizeof(ulong) || name.SequenceEqual(Spelling(slot.Symbol))))
            {
                return slot.Symbol;
            }
        }

        return Add(name, key);
    }

    public void Truncate(int count)
    {
        while (Count > count)
        {
            int index = HomeOf(keys[--Count]);
            while (slots[index].Symbol != Count)
            {
                index = (index + 1) & (slots.Length - 1);
            }

            slots[index] = default;
        }
    }

    /// <summary>The symbol as a reply must spell it: between bars unless it is a simple symbol.</summary>
    public string Quote(int symbol)
    {
        ReadOnlySpan<byte> name = Spelling(symbol);
        bool simple = name is not ([] or [>= (byte)'0' and <= (byte)'9', ..] or [(byte)'-', >= (byte)'0' and <= (byte)'9', ..])
            && !Words.IsReserved((Word)symbol);
        foreach (byte letter in name)
        {
            simple &= char.IsAsciiLetterOrDigit((char)letter) || "~!@$%^&*_+=<>.?/-"u8.Contains(letter);
        }

        return simple ? Encoding.ASCII.GetString(name) : $"|{this[symbol]}|";
    }

    private static ulong HashOf(ReadOnlySpan<byte> name)
    {
        ulong hash = 0;
        for (int at = 0; at < name.Length; at += sizeof(ulong))
        {
            hash = (hash ^ BinaryPrimitives.ReadUInt64LittleEndian(name[Math.Min(at, name.Length - sizeof(ulong))..])) * Multiplier;
            hash ^= hash >> 29;
        }

        return hash;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HomeOf(ulong key) => (int)((((key ^ (key >> 31)) * Multiplier >> 32) * (ulong)slots.Length) >> 32);

    private int Add(ReadOnlySpan<byte> name, ulong key)
    {
        if (Count == keys.Length)
        {
            Array.Resize(ref keys, Count * 2);
            Array.Resize(ref starts, (Count * 2) + 1);
            slots = new Slot[Count * 4];
            for (int existing = 0; existing < Count; existing++)
            {
                Place(existing);
            }
        }

        starts[Count + 1] = checked(starts[Count] + name.Length);
        if (starts[Count + 1] > spellings.Length)
        {
            Array.Resize(ref spellings, (int)Math.Min(Array.MaxLength, 2L * starts[Count + 1]));
        }

        name.CopyTo(spellings.AsSpan(starts[Count]));
        keys[Count] = key;
        Place(Count);
        return Count++;
    }

    private void Place(int symbol)
    {
        int index = HomeOf(keys[symbol]);
        while (slots[index].IsUsed)
        {
            index = (index + 1) & (slots.Length - 1);
        }

        slots[index] = new Slot(keys[symbol], starts[symbol + 1] - starts[symbol] + 1, symbol);
    }

    /// <summary>Size is one more than the name's length, so that 0 can mean empty.</summary>
    private readonly record struct Slot(ulong Key, int Size, int Symbol)
    {
        public bool IsUsed => Size != 0;
    }
}
