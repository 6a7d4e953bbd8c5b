using System.Diagnostics;

namespace Msa.Native.Benchmarks;

internal static class Clock
{
    public static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Since(start);
    }

    /// <summary>Seconds, at the counter's own resolution, which is finer than a TimeSpan's.</summary>
    public static double Since(long timestamp) => (double)(Stopwatch.GetTimestamp() - timestamp) / Stopwatch.Frequency;

    /// <summary>The least time of the runs that fit in the budget: two or more, unless the first takes twice the budget. peers/timing.py does the same.</summary>
    public static double Best(Action work, double budget = 1)
    {
        double best = Once(work);
        for (double spent = best, limit = 2 * budget; spent <= limit; limit = budget)
        {
            double seconds = Once(work);
            (best, spent) = (Math.Min(best, seconds), spent + seconds);
        }

        return best;
    }
}
