using Msa.Native.LinearAlgebra;

namespace Msa.Native.Geometry;

/// <summary>One projection per band for all domains: the top eigenvectors of their mean covariance.</summary>
internal static class PrincipalComponents
{
    public static Matrix[] Fit(IReadOnlyList<Domain> domains, FitOptions options, Engine engine, CancellationToken cancellation)
    {
        int channels = domains[0].Covariances.Channels;
        if (options.Components > channels)
        {
            throw InvalidInputException.Of($"{options.Components} components were asked for, but {domains[0].Title} has {channels} channels. Ask for at most that many.");
        }

        (int rank, Domain domain, int matrix) = domains.Select(d => LeastRank(d, options.Embedding.RankTolerance, engine, cancellation)).MinBy(least => least.Rank);
        int count = options.Components ?? rank;
        if (count > rank && options.Shrinkage == 0)
        {
            (int sample, int band) = Math.DivRem(matrix, domain.Covariances.Bands);
            throw CovarianceCheck.Fault(domain, sample, band, FormattableString.Invariant($"it has rank {rank}, less than the {count} components asked for. ") + CovarianceDiagnosis.RankRemedies);
        }

        return [.. Enumerable.Range(0, domains[0].Covariances.Bands).Select(band => TopVectors(domains, band, count, engine.Algebra))];
    }

    private static Matrix TopVectors(IReadOnlyList<Domain> domains, int band, int count, IBackend algebra)
    {
        // Each matrix is scaled to one trace and each domain to one weight, so that gain and size decide nothing.
        int channels = domains[0].Covariances.Channels;
        Matrix mean = new(channels, channels), vectors = new(count, channels);
        foreach (Domain domain in domains)
        {
            double[] weights = domain.UnitMeanWeights();
            foreach (int sample in domain.WeightedRows())
            {
                ReadOnlySpan<double> matrix = domain.Covariances.Matrix(sample, band);
                Vectors.AddScaled(weights[sample] / weights.Length / Vectors.Trace(matrix, channels), matrix, mean.Span);
            }
        }

        algebra.TopEigen(mean, new double[count], vectors);
        return vectors;
    }

    private static (int Rank, Domain Domain, int Matrix) LeastRank(Domain domain, double? tolerance, Engine engine, CancellationToken cancellation)
    {
        CovarianceSet set = domain.Covariances;
        int p = set.Channels;
        int[][] chunks = [.. domain.WeightedRows().SelectMany(row => Enumerable.Range(row * set.Bands, set.Bands)).Chunk(64)];
        var least = new (int Rank, int Matrix)[chunks.Length];
        engine.For(chunks.Length, (item, _) =>
        {
            int[] chunk = chunks[item];
            ReadOnlySpan<double> Original(int i) => set.Matrix(chunk[i] / set.Bands, chunk[i] % set.Bands);
            Matrix correlations = new(chunk.Length * p, p), spectra = new(chunk.Length, p);
            for (int i = 0; i < chunk.Length; i++)
            {
                Original(i).CopyTo(correlations.RowRange(i * p, p).Span);
                CovarianceDiagnosis.ToCorrelations(correlations.RowRange(i * p, p));
            }

            SymmetricEigen.Decompose(correlations.Span, p, spectra.Span, new double[chunk.Length * p * p], engine.Serial);
            least[item] = chunk.Select((matrix, i) => (CovarianceDiagnosis.Rank(spectra.Row(i), CovarianceDiagnosis.RankTolerance(Original(i), tolerance)), matrix)).Min();
        }, cancellation);
        return (least.Min().Rank, domain, least.Min().Matrix);
    }
}
