using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace DlSmt.Frontend;

/// <summary>
/// Numbers the distinct symbols densely, the words of <see cref="Word"/> first. Every bucket chains from its newest
/// symbol to its oldest, so the newest can be removed in constant time each.
/// </summary>
internal sealed class SymbolTable
{
    private const int None = -1;
    private const ulong Multiplier = 0x9E3779B97F4A7C15UL;

    private Entry[] entries = new Entry[256];
    private int[] buckets = NewBuckets(512);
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

    public ReadOnlySpan<byte> Spelling(int symbol) => spellings.AsSpan(starts[symbol]..starts[symbol + 1]);

    public int Intern(ReadOnlySpan<byte> name)
    {
        byte[] padded = new byte[name.Length + sizeof(ulong)];
        name.CopyTo(padded);
        return InternPadded(padded.AsSpan(0, name.Length));
    }

    /// <summary>Eight bytes must be readable from the start of the name, however short it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int InternPadded(ReadOnlySpan<byte> name)
    {
        ulong key = KeyOf(name);
        for (int symbol = Bucket(key); symbol != None; symbol = entries[symbol].Next)
        {
            ref Entry entry = ref entries[symbol];
            if (entry.Key == key && entry.Length == name.Length && (name.Length <= sizeof(ulong) || name.SequenceEqual(Spelling(symbol))))
            {
                return symbol;
            }
        }

        return Add(name, key);
    }

    public void Truncate(int count)
    {
        while (Count > count)
        {
            ref Entry entry = ref entries[--Count];
            Bucket(entry.Key) = entry.Next;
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

    // A name of up to eight bytes is its own key, so finding it never touches the spellings.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf(ReadOnlySpan<byte> name)
    {
        if ((uint)(name.Length - 1) >= sizeof(ulong))
        {
            return HashOf(name);
        }

        ulong word = BinaryPrimitives.ReadUInt64LittleEndian(MemoryMarshal.CreateReadOnlySpan(in MemoryMarshal.GetReference(name), sizeof(ulong)));
        return word & (ulong.MaxValue >> (64 - (8 * name.Length)));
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

    private static int[] NewBuckets(int count)
    {
        int[] buckets = GC.AllocateUninitializedArray<int>(count);
        Array.Fill(buckets, None);
        return buckets;
    }

    private ref int Bucket(ulong key) => ref buckets[(((key ^ (key >> 31)) * Multiplier >> 32) * (ulong)buckets.Length) >> 32];

    private int Add(ReadOnlySpan<byte> name, ulong key)
    {
        if (Count == entries.Length)
        {
            Array.Resize(ref entries, Count * 2);
            Array.Resize(ref starts, (Count * 2) + 1);
            buckets = NewBuckets(Count * 4);
            for (int existing = 0; existing < Count; existing++)
            {
                Link(existing);
            }
        }

        starts[Count + 1] = checked(starts[Count] + name.Length);
        if (starts[Count + 1] > spellings.Length)
        {
            Array.Resize(ref spellings, (int)Math.Min(Array.MaxLength, 2L * starts[Count + 1]));
        }

        name.CopyTo(spellings.AsSpan(starts[Count]));
        entries[Count] = new Entry { Key = key, Length = name.Length };
        Link(Count);
        return Count++;
    }

    private void Link(int symbol)
    {
        ref int head = ref Bucket(entries[symbol].Key);
        entries[symbol].Next = head;
        head = symbol;
    }

    private struct Entry
    {
        public ulong Key;
        public int Length;
        public int Next;
    }
}
