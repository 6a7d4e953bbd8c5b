namespace Msa.Native;

/// <summary>The size and shift of a simulation. The defaults are the paper's size.</summary>
public sealed record SimulationOptions
{
    /// <summary>Samples in each domain.</summary>
    public int Subjects { get; init; } = 323;

    /// <summary>Matrices in each sample.</summary>
    public int Bands { get; init; } = 7;

    /// <summary>The order p of each matrix.</summary>
    public int Channels { get; init; } = 65;

    /// <summary>s in the target's mixing matrix A·exp(s·G/√p), with G standard normal. Zero leaves the domains alike. At most 5.</summary>
    public double Shift { get; init; } = 0.5;

    /// <summary>The same seed gives the same data.</summary>
    public int Seed { get; init; }
}
