using System.Runtime.CompilerServices;

namespace Msa.Native.LinearAlgebra;

/// <summary>The managed matrix product: the right factor is packed in narrow panels, and a 4 × 3 tile of vectors stays in registers.</summary>
internal static unsafe class ManagedProduct<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const int Depth = 128, RowBlock = 256;

    /// <summary>c += alpha · op(a) · op(b). With <paramref name="lowerOnly"/>, tiles above the diagonal are skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(double alpha, Matrix a, bool transposeA, Matrix b, bool transposeB, Matrix c, bool lowerOnly)
    {
        int width = 3 * TV.Count, inner = transposeA ? a.Rows : a.Columns;
        (nint aRow, nint aStep) = transposeA ? (1, a.Stride) : (a.Stride, 1);
        (nint bStep, nint bColumn) = transposeB ? (1, b.Stride) : (b.Stride, 1);
        double* panel = stackalloc double[Depth * width], tile = stackalloc double[4 * width];
        fixed (double* left = a.Span, right = b.Span, result = c.Span)
        {
            for (int k = 0; k < inner; k += Depth)
            {
                int depth = Math.Min(Depth, inner - k);
                for (int top = 0; top < c.Rows; top += RowBlock)
                {
                    int bottom = Math.Min(c.Rows, top + RowBlock);
                    for (int j = 0; j < (lowerOnly ? bottom : c.Columns); j += width)
                    {
                        int columns = Math.Min(width, c.Columns - j);
                        Pack(alpha, right + k * bStep + j * bColumn, bStep, bColumn, depth, columns, panel);
                        for (int i = lowerOnly ? Math.Max(top, j) : top; i < bottom; i += 4)
                        {
                            int rows = Math.Min(4, bottom - i);
                            Tile(left + i * aRow + k * aStep, aRow, aStep, rows, (TV*)panel, depth, (TV*)tile);
                            Accumulate(tile, rows, columns, result + (nint)i * c.Stride + j, c.Stride);
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(double alpha, double* source, nint step, nint column, int depth, int columns, double* panel)
    {
        for (int k = 0; k < depth; k++, source += step)
        {
            for (int j = 0; j < 3 * TV.Count; j++)
            {
                *panel++ = j < columns ? alpha * source[j * column] : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(double* tile, int rows, int columns, double* result, nint stride)
    {
        for (int i = 0; i < rows; i++, tile += 3 * TV.Count, result += stride)
        {
            int j = 0;
            for (; j + TV.Count <= columns; j += TV.Count)
            {
                TV.Store(TV.Load(result + j) + TV.Load(tile + j), result + j);
            }

            for (; j < columns; j++)
            {
                result[j] += tile[j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(double* a, nint row, nint step, int rows, TV* b, int depth, TV* tile)
    {
        nint r1 = Math.Min(1, rows - 1) * row, r2 = Math.Min(2, rows - 1) * row, r3 = (rows - 1) * row;
        TV s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        TV s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
        for (int k = 0; k < depth; k++, a += step, b += 3)
        {
            TV b0 = b[0], b1 = b[1], b2 = b[2], x = TV.Broadcast(a[0]);
            (s00, s01, s02) = (TV.MultiplyAdd(x, b0, s00), TV.MultiplyAdd(x, b1, s01), TV.MultiplyAdd(x, b2, s02));
            x = TV.Broadcast(a[r1]);
            (s10, s11, s12) = (TV.MultiplyAdd(x, b0, s10), TV.MultiplyAdd(x, b1, s11), TV.MultiplyAdd(x, b2, s12));
            x = TV.Broadcast(a[r2]);
            (s20, s21, s22) = (TV.MultiplyAdd(x, b0, s20), TV.MultiplyAdd(x, b1, s21), TV.MultiplyAdd(x, b2, s22));
            x = TV.Broadcast(a[r3]);
            (s30, s31, s32) = (TV.MultiplyAdd(x, b0, s30), TV.MultiplyAdd(x, b1, s31), TV.MultiplyAdd(x, b2, s32));
        }

        (tile[0], tile[1], tile[2], tile[3], tile[4], tile[5]) = (s00, s01, s02, s10, s11, s12);
        (tile[6], tile[7], tile[8], tile[9], tile[10], tile[11]) = (s20, s21, s22, s30, s31, s32);
    }
}
