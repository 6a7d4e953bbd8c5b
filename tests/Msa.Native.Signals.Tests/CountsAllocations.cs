namespace Msa.Native.Signals.Tests;

/// <summary>These tests run alone: a background collection that another test starts moves a thread's count of allocated bytes.</summary>
[CollectionDefinition(nameof(CountsAllocations), DisableParallelization = true)]
public sealed class CountsAllocations
{
    /// <summary>The thread's count, after a blocking collection has waited out any background one and emptied the thread's allocation buffer.</summary>
    internal static long Start()
    {
        GC.Collect();
        return GC.GetAllocatedBytesForCurrentThread();
    }
}
