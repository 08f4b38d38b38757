using System.Runtime.InteropServices;
using System.Text;

namespace DlSmt.ProofCheck.Text;

/// <summary>Numbers the spellings of the script and the proof. A proof has millions, so a short one is found in its slot alone.</summary>
internal sealed class WordTable
{
    private readonly List<byte> letters = [];
    private readonly List<int> starts = [0];
    private Slot[] slots = new Slot[1024];

    public WordTable()
    {
        foreach (string spelling in Words.Spellings.Split(' '))
        {
            Intern(Encoding.ASCII.GetBytes(spelling));
        }
    }

    public ReadOnlySpan<byte> this[Word word] => CollectionsMarshal.AsSpan(letters)[starts[(int)word]..starts[(int)word + 1]];

    /// <summary>For messages: on one line, and cut short.</summary>
    public string Show(Word word) =>
        string.Concat(Encoding.UTF8.GetString(this[word]).Take(60).Select(letter => char.IsControl(letter) ? '?' : letter));

    public Word Intern(ReadOnlySpan<byte> spelling)
    {
        // Up to eight bytes are their own key.
        ulong key = 0;
        foreach (byte letter in spelling)
        {
            key = (key * (spelling.Length <= 8 ? 256 : 0x100000001B3UL)) + letter;
        }

        int size = spelling.Length + 1, at = Home(key);
        for (; slots[at].Size != 0; at = (at + 1) & (slots.Length - 1))
        {
            if (slots[at].Key == key && slots[at].Size == size && (spelling.Length <= 8 || spelling.SequenceEqual(this[slots[at].Word])))
            {
                return slots[at].Word;
            }
        }

        var word = (Word)(starts.Count - 1);
        slots[at] = new Slot(key, size, word);
        letters.AddRange(spelling);
        starts.Add(letters.Count);
        if (starts.Count > slots.Length / 4 * 3)
        {
            Grow();
        }

        return word;
    }

    private int Home(ulong key) => (int)Math.BigMul((key ^ (key >> 29)) * 0x9E3779B97F4A7C15, (ulong)slots.Length, out _);

    private void Grow()
    {
        Slot[] old = slots;
        slots = new Slot[old.Length * 2];
        foreach (Slot slot in old)
        {
            if (slot.Size != 0)
            {
                int at = Home(slot.Key);
                while (slots[at].Size != 0)
                {
                    at = (at + 1) & (slots.Length - 1);
                }

                slots[at] = slot;
            }
        }
    }

    /// <param name="Size">One more than the length, so that 0 marks a free slot.</param>
    private readonly record struct Slot(ulong Key, int Size, Word Word);
}
