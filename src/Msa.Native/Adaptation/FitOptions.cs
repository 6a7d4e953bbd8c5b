namespace Msa.Native;

/// <summary>How the domains are adapted. docs/methods.md says when to use which.</summary>
public enum Method
{
    /// <summary>Several MSA fits and kernel baselines, averaged by their out-of-fold error on the labelled target rows.</summary>
    Auto,

    /// <summary>Mixing model Stiefel Adaptation.</summary>
    Msa,

    /// <summary>Ridge on the source alone, embedded at the mean of all domains together.</summary>
    RidgeSource,

    /// <summary>Ridge on the labelled target alone, embedded at the mean of all domains together.</summary>
    RidgeTarget,

    /// <summary>Ridge on the source alone, each domain embedded at its own mean.</summary>
    RecenterSource,

    /// <summary>Ridge on all labelled rows, each domain embedded at its own mean.</summary>
    Recenter,

    /// <summary>Kernel ridge on all labelled rows after recentring, with one Gaussian kernel per band, summed.</summary>
    RecenterRbf,

    /// <summary>Subspace Alignment. Uses no target labels.</summary>
    Sa,

    /// <summary>Transfer Component Analysis. Uses no target labels.</summary>
    Tca,

    /// <summary>Riemannian Procrustes Analysis: recentre, stretch, rotate. Classes only.</summary>
    Rpa,

    /// <summary>Tangent Space Alignment of class centres. Classes only.</summary>
    Tsa,
}

/// <summary>Settings of a fit. The defaults need no tuning.</summary>
public sealed record FitOptions
{
    /// <summary>The method.</summary>
    public Method Method { get; init; } = Method.Auto;

    /// <summary>The subspace dimension q of MSA, SA and TCA. Unset: 30, capped below the rank of the data.</summary>
    public int? Rank { get; init; }

    /// <summary>The other settings of <see cref="Method.Msa"/>.</summary>
    public MsaOptions Msa { get; init; } = new();

    /// <summary>The ridge penalty, for embeddings scaled to a mean squared norm of one. Unset: by leave-one-out error.</summary>
    public double? Penalty { get; init; }

    /// <summary>ℓ in exp(−‖x − x′‖² / 2ℓ²), relative to each band's root mean squared norm. Unset: by leave-one-out error.</summary>
    public double? LengthScale { get; init; }

    /// <summary>α in [0, 1): each matrix becomes (1 − α)·C + α·(trace C / p)·I. Zero leaves the data alone.</summary>
    public double Shrinkage { get; init; }

    /// <summary>Projects every domain onto this many shared principal components per band. Unset: no projection.</summary>
    public int? Components { get; init; }

    /// <summary>Chooses <see cref="Components"/> as the most that leave every matrix positive definite.</summary>
    public bool AutoComponents { get; init; }

    /// <summary>Settings of the means and the embedding.</summary>
    public EmbeddingOptions Embedding { get; init; } = new();

    /// <summary>Seeds the folds of <see cref="Method.Auto"/> and a random start.</summary>
    public int Seed { get; init; }

    /// <summary>Where the work runs. Unset: <see cref="Engine.Default"/>.</summary>
    public Engine? Engine { get; init; }
}
