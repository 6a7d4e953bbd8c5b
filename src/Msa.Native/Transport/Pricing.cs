using System.Runtime.CompilerServices;
using Msa.Native.LinearAlgebra;

namespace Msa.Native.Transport;

/// <summary>Finds arcs of negative reduced cost: by vector scans of the whole matrix, and then among the arcs that a scan shortlisted.</summary>
internal abstract unsafe class Pricing(int rows, int columns)
{
    /// <summary>Arcs shortlisted per row: the best of each class of columns modulo this, which is what a vector minimum gives for free.</summary>
    public const int Width = 16;

    private readonly int _block = Math.Max(4, (int)Math.Sqrt(rows) / 2);
    private int _nextRow;

    /// <summary>Each row's least cost. All other work is relative to it, so a large shift costs no precision.</summary>
    public double[] Offsets { get; } = new double[rows];

    public abstract int Lanes { get; }

    protected int Rows { get; } = rows;

    protected int Columns { get; } = columns;

    protected int[] ListedColumns { get; } = new int[rows * Width];

    protected double[] ListedCosts { get; } = new double[rows * Width];

    public static Pricing Create(int rows, int columns, int lanes) => lanes switch
    {
        8 => new Pricing<Lanes8>(rows, columns),
        4 => new Pricing<Lanes4>(rows, columns),
        2 => new Pricing<Lanes2>(rows, columns),
        _ => new Pricing<Lanes1>(rows, columns),
    };

    /// <summary>Fills <see cref="Offsets"/>. Returns false if a cost is not finite.</summary>
    public bool TryFindOffsets(double* costs)
    {
        _nextRow = 0;
        return TryFindRowMinima(costs);
    }

    /// <summary>Sets each column's price so that its cheapest arc has a reduced cost of zero.</summary>
    public abstract void ReduceColumns(double* costs, double[] prices);

    /// <summary>The column with the least cost + price in a row, or −1 if all are infinite.</summary>
    public abstract int Cheapest(double* costs, int row, double[] prices);

    /// <summary>Renews the shortlist. Returns how many rows have a reduced cost below −tolerance.</summary>
    public abstract int Shortlist(double* costs, double[] potentials, double tolerance);

    /// <summary>Block search: the best shortlisted arc of the next few rows, or of as many as it takes to find a negative one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPick(double[] potentials, double tolerance, out int row, out int column, out double cost)
    {
        fixed (double* rowPotentials = potentials, listedCosts = ListedCosts)
        fixed (int* listedColumns = ListedColumns)
        {
            double* prices = rowPotentials + Rows;
            double best = -tolerance;
            int bestRow = -1, i = _nextRow;
            for (int seen = 0; seen < Rows && (bestRow < 0 || seen < _block); seen++, i = i + 1 == Rows ? 0 : i + 1)
            {
                double* c = listedCosts + (i * Width);
                int* j = listedColumns + (i * Width);
                double least = double.MinNative(
                    double.MinNative(LeastOfFour(c, j, prices), LeastOfFour(c + 4, j + 4, prices)),
                    double.MinNative(LeastOfFour(c + 8, j + 8, prices), LeastOfFour(c + 12, j + 12, prices))) - rowPotentials[i];
                bestRow ^= (bestRow ^ i) & -Unsafe.BitCast<bool, byte>(least < best);
                best = double.MinNative(best, least);
            }

            (_nextRow, row, column, cost) = (i, bestRow, 0, 0);
            if (bestRow < 0)
            {
                return false;
            }

            int slot = bestRow * Width;
            while (listedCosts[slot] + prices[listedColumns[slot]] - rowPotentials[bestRow] > best)
            {
                slot++;
            }

            (column, cost) = (listedColumns[slot], listedCosts[slot]);
            return true;
        }
    }

    protected abstract bool TryFindRowMinima(double* costs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LeastOfFour(double* costs, int* columns, double* prices) => double.MinNative(
        double.MinNative(costs[0] + prices[columns[0]], costs[1] + prices[columns[1]]),
        double.MinNative(costs[2] + prices[columns[2]], costs[3] + prices[columns[3]]));
}

/// <summary>The scans, written once for every width. All widths shortlist the same arcs, so they take the same pivots.</summary>
internal sealed unsafe class Pricing<TV>(int rows, int columns) : Pricing(rows, columns)
    where TV : unmanaged, ILanes<TV>
{
    public override int Lanes => TV.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ReduceColumns(double* costs, double[] prices)
    {
        prices.AsSpan().Fill(-CostScale.LargestCap);
        fixed (double* price = prices)
        {
            for (int i = 0; i < Rows; i++, costs += Columns)
            {
                var offset = TV.Broadcast(Offsets[i]);
                int j = 0;
                for (; j <= Columns - TV.Count; j += TV.Count)
                {
                    TV.Store(TV.Max(TV.Load(price + j), offset - TV.Load(costs + j)), price + j);
                }

                for (; j < Columns; j++)
                {
                    price[j] = double.MaxNative(price[j], Offsets[i] - costs[j]);
                }
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Cheapest(double* costs, int row, double[] prices)
    {
        double* values = stackalloc double[Width];
        int* columns = stackalloc int[Width];
        fixed (double* price = prices)
        {
            ScanRow(costs + ((long)row * Columns), Offsets[row], price, values, columns);
        }

        double least = double.PositiveInfinity;
        int best = -1;
        for (int k = 0; k < Width; k++)
        {
            best ^= (best ^ columns[k]) & -Unsafe.BitCast<bool, byte>(values[k] < least);
            least = double.MinNative(least, values[k]);
        }

        return best;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Shortlist(double* costs, double[] potentials, double tolerance)
    {
        double* values = stackalloc double[Width];
        int violated = 0;
        fixed (double* potential = potentials, listedCosts = ListedCosts)
        fixed (int* listedColumns = ListedColumns)
        {
            for (int i = 0; i < Rows; i++, costs += Columns)
            {
                int* columns = listedColumns + (i * Width);
                double offset = Offsets[i], least = double.PositiveInfinity;
                ScanRow(costs, offset, potential + Rows, values, columns);
                for (int k = 0; k < Width; k++)
                {
                    listedCosts[(i * Width) + k] = costs[columns[k]] - offset;
                    least = double.MinNative(least, values[k]);
                }

                violated += least - potential[i] < -tolerance ? 1 : 0;
            }
        }

        return violated;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool TryFindRowMinima(double* costs)
    {
        double* lanes = stackalloc double[TV.Count];
        int m = Columns;

        // x − x is zero for a finite x and NaN otherwise, and the bits of a NaN survive an or.
        TV poison = TV.Zero;
        for (int i = 0; i < Rows; i++, costs += m)
        {
            TV low = TV.Broadcast(double.MaxValue), high = low;
            int j = 0;
            for (; j <= m - (2 * TV.Count); j += 2 * TV.Count)
            {
                TV a = TV.Load(costs + j), b = TV.Load(costs + j + TV.Count);
                (low, high) = (TV.Min(low, a), TV.Min(high, b));
                poison |= (a - a) | (b - b);
            }

            for (; j < m; j++)
            {
                var a = TV.Broadcast(costs[j]);
                low = TV.Min(low, a);
                poison |= a - a;
            }

            TV.Store(TV.Min(low, high), lanes);
            double least = lanes[0];
            for (int k = 1; k < TV.Count; k++)
            {
                least = double.MinNative(least, lanes[k]);
            }

            Offsets[i] = least;
        }

        return TV.Sum(poison) == 0;
    }

    /// <summary>The least of cost − offset + price in each class of columns, and where it is.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanRow(double* costs, double offset, double* prices, double* values, int* columns)
    {
        int m = Columns;
        if (m < Width)
        {
            for (int k = 0; k < Width; k++)
            {
                int j = columns[k] = Math.Min(k, m - 1);
                values[k] = costs[j] - offset + prices[j];
            }

            return;
        }

        // A lane remembers the start of its best block as an integer's bits. The last block overlaps the one before it.
        long* starts = stackalloc long[Width];
        var shift = TV.Broadcast(offset);
        for (int lane = 0; lane < Width; lane += 2 * TV.Count)
        {
            TV low = TV.Broadcast(double.PositiveInfinity), high = low, lowStart = TV.Zero, highStart = TV.Zero;
            double* cost = costs + lane, price = prices + lane;
            for (nint next = 0, last = m - Width; next < m; next += Width)
            {
                nint j = Math.Min(next, last);
                TV start = TV.Broadcast(BitConverter.Int64BitsToDouble(j));
                TV a = TV.Load(cost + j) - shift + TV.Load(price + j), b = TV.Load(cost + j + TV.Count) - shift + TV.Load(price + j + TV.Count);
                lowStart = TV.IfLess(a, low, start, lowStart);
                highStart = TV.IfLess(b, high, start, highStart);
                low = TV.Min(low, a);
                high = TV.Min(high, b);
            }

            TV.Store(low, values + lane);
            TV.Store(high, values + lane + TV.Count);
            TV.Store(lowStart, (double*)starts + lane);
            TV.Store(highStart, (double*)starts + lane + TV.Count);
        }

        for (int k = 0; k < Width; k++)
        {
            columns[k] = (int)starts[k] + k;
        }
    }
}
