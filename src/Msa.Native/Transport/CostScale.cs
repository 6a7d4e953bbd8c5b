using System.Runtime.CompilerServices;

namespace Msa.Native.Transport;

/// <summary>How the tree sees costs, after each row's least is taken off: capped near the largest that the plan uses, and on a binary grid.</summary>
/// <remarks>
/// The cap keeps a forbidden pair that sits in the tree with no flow from swamping the potentials. Lowering such a cost only tightens
/// the dual constraints, so the proof of optimality holds for the true costs. The grid makes every sum of potentials exact, so they never drift.
/// </remarks>
internal readonly struct CostScale
{
    public const double LargestCap = 1e290;

    private readonly double _rounder;

    /// <param name="cap">The most that an arc of the tree costs.</param>
    /// <param name="reach">The size up to which potentials must be exact, at least the cap.</param>
    public CostScale(double cap, double reach)
    {
        (Cap, Reach) = (cap, reach > 0 ? Math.ScaleB(1, Math.ILogB(reach) + 1) : 0);
        _rounder = 16 * Reach;
        Tolerance = Reach / (1L << 45);
    }

    public double Cap { get; }

    /// <summary>A power of two. The grid's step is 2^-48 of it, so sums up to 32 times as large are exact.</summary>
    public double Reach { get; }

    /// <summary>A reduced cost counts as negative below minus this: eight steps of the grid.</summary>
    public double Tolerance { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Snap(double cost) => double.MinNative(cost, Cap) + _rounder - _rounder;
}
