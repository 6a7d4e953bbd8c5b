using System.Runtime.CompilerServices;

namespace Msa.Native.Transport;

/// <summary>The primal network simplex on a dense matrix whose rows and columns all have mass.</summary>
/// <remarks>
/// Each round scans the whole matrix once to shortlist the best arcs of every row, then pivots on the shortlist alone.
/// A scan that finds no negative reduced cost is the proof of optimality.
/// </remarks>
internal sealed unsafe class NetworkSimplex
{
    public const int MostPoints = int.MaxValue / (2 * Pricing.Width);

    private readonly Marginal _rows, _columns;
    private readonly int _n, _m;
    private readonly Pricing _pricing;
    private readonly StartingBasis _start;
    private CostScale _scale;
    private bool _hasBasis;

    public NetworkSimplex(Marginal rows, Marginal columns, int lanes)
    {
        (_rows, _columns, _n, _m) = (rows, columns, rows.Points.Length, columns.Points.Length);
        Tree = new SpanningTree(_n, _m);
        _pricing = Pricing.Create(_n, _m, lanes);
        _start = new StartingBasis(rows.Units, columns.Units, _pricing, Tree);
    }

    public SpanningTree Tree { get; }

    public long Pivots { get; private set; }

    public int Lanes => _pricing.Lanes;

    public void Reset() => _hasBasis = false;

    /// <summary>Makes <see cref="Tree"/> optimal. Returns false, with the tree untouched, if a cost is not finite.</summary>
    public bool TrySolve(ReadOnlySpan<double> costs, long pivotLimit, CancellationToken cancellation)
    {
        Pivots = 0;
        cancellation.ThrowIfCancellationRequested();
        fixed (double* matrix = costs)
        {
            if (!_pricing.TryFindOffsets(matrix))
            {
                return false;
            }

            if (!_hasBasis)
            {
                _start.Build(matrix, cancellation);
                _hasBasis = true;
            }

            Optimise(matrix, pivotLimit, cancellation);
            return true;
        }
    }

    /// <summary>Writes the duals of the points that have mass, at their places among all points.</summary>
    public void WriteDuals(Span<double> rowDuals, Span<double> columnDuals)
    {
        for (int i = 0; i < _n; i++)
        {
            rowDuals[_rows.Points[i]] = _pricing.Offsets[i] + Tree.Potential[i];
        }

        for (int j = 0; j < _m; j++)
        {
            columnDuals[_columns.Points[j]] = -Tree.Potential[_n + j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Optimise(double* costs, long pivotLimit, CancellationToken cancellation)
    {
        double headroom = 2;
        _scale = new CostScale(double.PositiveInfinity, 0);
        while (true)
        {
            double used = LargestUsedCost(costs), cap = Math.Min(headroom * used, CostScale.LargestCap);
            if (cap < _scale.Cap / 8)
            {
                _scale = new CostScale(cap, cap);
            }

            for (double reach; (reach = ComputePotentials(costs)) > 8 * _scale.Reach;)
            {
                _scale = new CostScale(_scale.Cap, reach);
            }

            if (_pricing.Shortlist(costs, Tree.Potential, _scale.Tolerance) > 0)
            {
                PivotOnShortlist(pivotLimit, cancellation);
            }
            else if (used <= _scale.Cap)
            {
                return;
            }
            else if (_scale.Cap < CostScale.LargestCap)
            {
                // Mass went through a capped arc. With headroom beyond the length of any cycle that cannot pay, so this ends.
                headroom *= 16;
                _scale = new CostScale(double.PositiveInfinity, 0);
            }
            else
            {
                throw InvalidInputException.Of($"Every plan needs costs that differ by more than {CostScale.LargestCap}. Scale the costs down, or forbid fewer pairs.");
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PivotOnShortlist(long pivotLimit, CancellationToken cancellation)
    {
        double[] potential = Tree.Potential;
        while (_pricing.TryPick(potential, _scale.Tolerance, out int row, out int column, out double cost))
        {
            if (Pivots >= pivotLimit)
            {
                throw LimitReached(pivotLimit);
            }

            cancellation.ThrowIfCancellationRequested();
            Tree.Pivot(row, _n + column, _scale.Snap(cost) - potential[row] + potential[_n + column]);
            Pivots++;
        }
    }

    private static InvalidOperationException LimitReached(long limit) => new(FormattableString.Invariant(
        $"Transport reached its limit of {limit} pivots before the plan was optimal. Raise PivotLimit, or solve again to continue."));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ArcCost(double* costs, int node)
    {
        var (row, column) = Tree.Arc(node);
        return costs[((long)row * _m) + column] - _pricing.Offsets[row];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LargestUsedCost(double* costs)
    {
        double largest = 0;
        long dust = _rows.Dust;
        foreach (int node in Tree.Descendants)
        {
            if (Tree.Flow[node] > dust)
            {
                largest = double.MaxNative(largest, ArcCost(costs, node));
            }
        }

        return largest;
    }

    /// <summary>Gives every arc of the tree a reduced cost of zero. Returns the largest potential's size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ComputePotentials(double* costs)
    {
        double[] potential = Tree.Potential;
        double largest = potential[Tree.Root] = 0;
        foreach (int node in Tree.Descendants)
        {
            double cost = _scale.Snap(ArcCost(costs, node));
            potential[node] = potential[Tree.Parent[node]] + (node < _n ? cost : -cost);
            largest = double.MaxNative(largest, Math.Abs(potential[node]));
        }

        return largest;
    }
}
