using System.Runtime.CompilerServices;

namespace Msa.Native.LinearAlgebra;

/// <summary>Pinned, cache-line-aligned memory for kernels. Pointers stay valid while the arena is reachable.</summary>
internal sealed unsafe class LaneArena
{
    private const int Line = 64;
    private readonly List<double[]> _blocks = [];

    /// <summary>Room for <paramref name="count"/> items.</summary>
    public T* Take<T>(long count, bool zeroed = true)
        where T : unmanaged
    {
        int length = checked((int)((count * sizeof(T) + Line) / sizeof(double)) + 1);
        double[] block = LargeArray.Uninitialized(length, pinned: true);
        Array.Clear(block, 0, zeroed ? length : 0);
        _blocks.Add(block);
        return (T*)(((nint)Unsafe.AsPointer(ref block[0]) + Line - 1) & -Line);
    }
}
