using System.CommandLine;

namespace Msa.Native.Cli;

/// <summary>The options of the mean and the tangent embedding.</summary>
internal sealed class EmbeddingArguments(Verb verb)
{
    private static readonly EmbeddingOptions Defaults = new();

    private readonly Option<double?> _tolerance = verb.Add<double?>("--tolerance", "The gradient norm at which a mean has converged. Default: 1e-8.", "T");
    private readonly Option<int?> _maxPasses = verb.Add<int?>("--max-passes", $"The most passes that a mean may take. Default: {Defaults.MaxPasses}.", "N");

    private readonly Option<double?> _rankTolerance = verb.Add<double?>(
        "--rank-tolerance", "The ratio of smallest to largest eigenvalue at which a matrix is singular. Default: from the data's precision.", "T");

    private readonly Option<bool> _fullMatrices = verb.Add<bool>("--full-matrices", "Embed all p² entries, not the weighted upper triangle.");

    public EmbeddingOptions Get(VerbContext context) => new()
    {
        Tolerance = context.Get(_tolerance) ?? Defaults.Tolerance,
        MaxPasses = context.Get(_maxPasses) ?? Defaults.MaxPasses,
        RankTolerance = context.Get(_rankTolerance),
        FullMatrices = context.Get(_fullMatrices),
    };
}
