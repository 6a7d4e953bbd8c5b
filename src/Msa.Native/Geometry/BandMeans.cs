using Msa.Native.LinearAlgebra;

namespace Msa.Native.Geometry;

/// <summary>Spreads the means of all bands over the threads.</summary>
internal static class BandMeans
{
    /// <summary>The mean of each band over all rows of the checked domains, whose weights must be positive.</summary>
    public static BandMean[] Solve(
        IReadOnlyList<Domain> domains, Matrix embedding, EmbeddingOptions options, Engine engine, Action? bandDone, CancellationToken cancellation)
    {
        double[] weights = [.. domains.SelectMany(domain => domain.UnitMeanWeights())];
        Vectors.Scale(1.0 / weights.Length, weights);
        var means = new BandMean[domains[0].Covariances.Bands];
        var solvers = new NewtonMean?[engine.Threads];

        // A band per thread needs no barrier. The bands left over share the threads between them.
        int whole = means.Length - means.Length % engine.Threads;
        Run(0, whole, 1);
        Run(whole, means.Length - whole, engine.Threads / Math.Max(1, means.Length - whole));
        return means;

        void Run(int first, int count, int threads) => engine.For(count, (item, worker) =>
        {
            NewtonMean solver = solvers[worker] ??= new NewtonMean(domains, weights, options, engine, cancellation);
            means[first + item] = solver.Solve(first + item, embedding, threads);
            bandDone?.Invoke();
        }, cancellation);
    }

    /// <summary>As <see cref="Solve"/>, but a mean that ran out of passes is an error.</summary>
    public static BandMean[] Converge(
        IReadOnlyList<Domain> domains, Matrix embedding, EmbeddingOptions options, Engine engine, Action? bandDone, CancellationToken cancellation)
    {
        BandMean[] means = Solve(domains, embedding, options, engine, bandDone, cancellation);
        int band = Array.FindIndex(means, mean => mean.StopReason == StopReason.StepLimit);
        return band < 0 ? means : throw new ArithmeticException(
            FormattableString.Invariant($"{domains[0].Title}: the mean of band {band} has the gradient norm {means[band].GradientNorm:G2} after {means[band].Passes} passes. ")
            + "Allow more passes or a larger tolerance, or apply shrinkage.");
    }

    /// <summary>Reports each finished band as progress of the "embed" stage.</summary>
    public static Action? Reporter(IProgress<WorkProgress>? progress, int total)
    {
        int done = 0;
        progress?.Report(new("embed", 0, total));
        return progress is null ? null : () => progress.Report(new("embed", Interlocked.Increment(ref done), total));
    }
}
