namespace Msa.Native.Studies.Statistics;

/// <summary>Summaries of a list of numbers.</summary>
internal static class Sample
{
    /// <summary>The variance with n − 1 as divisor. NaN for a single value.</summary>
    public static double Variance(this IReadOnlyList<double> values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1);
    }

    public static double Deviation(this IReadOnlyList<double> values) => Math.Sqrt(values.Variance());

    /// <summary>The quantile by linear interpolation between order statistics.</summary>
    public static double Quantile(this IEnumerable<double> values, double probability)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double position = probability * (sorted.Length - 1);
        int below = (int)position;
        return double.Lerp(sorted[below], sorted[Math.Min(below + 1, sorted.Length - 1)], position - below);
    }
}
