using System.Runtime.CompilerServices;

namespace Msa.Native.Transport;

/// <summary>Builds a strongly feasible tree greedily: each row in turn fills the cheapest columns that still have room.</summary>
internal sealed unsafe class StartingBasis(long[] supplies, long[] demands, Pricing pricing)
{
    private readonly long[] _room = new long[demands.Length];
    private readonly double[] _prices = new double[demands.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(double* costs, SpanningTree tree, CancellationToken cancellation)
    {
        int n = supplies.Length, open = demands.Length, column = 0;
        demands.CopyTo(_room, 0);
        pricing.ReduceColumns(costs, _prices);
        tree.Clear();
        for (int row = 0; row < n; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            long supply = supplies[row];

            // A tie closes the column and leaves the row an empty arc, as strong feasibility asks. The last column is the root.
            while (supply >= _room[column = Cheapest(costs, row)] && open > 1)
            {
                tree.Attach(n + column, row, _room[column]);
                supply -= _room[column];
                _prices[column] = double.PositiveInfinity;
                open--;
            }

            tree.Attach(row, n + column, supply);
            _room[column] -= supply;
        }

        tree.Close(n + column);
    }

    private int Cheapest(double* costs, int row) =>
        pricing.Cheapest(costs, row, _prices) is >= 0 and int column ? column : _prices.AsSpan().IndexOfAnyExcept(double.PositiveInfinity);
}
