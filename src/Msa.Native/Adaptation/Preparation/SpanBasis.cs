using Msa.Native.LinearAlgebra;

namespace Msa.Native.Adaptation;

/// <summary>The rows of X / size in an orthonormal basis of their own span. Inner products are kept, in far fewer dimensions.</summary>
internal sealed class SpanBasis
{
    private const int GramBlock = 384;

    private readonly Matrix _x;
    private readonly double _size;
    private readonly int[] _pivots = [];
    private readonly IBackend _algebra;

    /// <summary>The basis is the identity where X is not wider than tall, or where <paramref name="fullSpace"/> asks for it.</summary>
    public SpanBasis(Matrix x, double size, bool fullSpace, Engine engine, CancellationToken cancellation)
    {
        (_x, _size, _algebra) = (x, size, engine.Algebra);
        if (fullSpace || x.Columns <= x.Rows)
        {
            Coordinates = x.Clone();
            Vectors.Scale(1 / size, Coordinates.Span);
            return;
        }

        Matrix factor = LowerGram(x, engine, cancellation);
        double largest = Enumerable.Range(0, x.Rows).Max(i => factor[i, i]);
        int[] pivots = new int[x.Rows];
        int rank = _algebra.PivotedCholesky(factor, pivots, x.Rows * Vectors.Epsilon * largest);
        (_pivots, Coordinates) = (pivots[..rank], new Matrix(x.Rows, Math.Max(rank, 1)));
        for (int i = 0; i < x.Rows; i++)
        {
            Vectors.AddScaled(1 / size, factor.Row(i), Coordinates.Row(pivots[i])[..Math.Min(i + 1, rank)]);
        }
    }

    public Matrix Coordinates { get; }

    /// <summary>For each row u, the vector v with v · x = u · (the coordinates of x), for any x of the embedding.</summary>
    public Matrix Lift(Matrix directions)
    {
        if (_pivots.Length == 0)
        {
            Matrix lifted = directions.Clone();
            Vectors.Scale(1 / _size, lifted.Span);
            return lifted;
        }

        Matrix solved = directions.Transposed(), mixtures = new(_x.Rows, directions.Rows);
        _algebra.SolveLower(Coordinates.SelectRows(_pivots), transpose: true, solved);
        solved.CopyToRows(mixtures, _pivots);
        return _algebra.Product(mixtures, _x, transposeA: true, alpha: 1 / (_size * _size));
    }

    /// <summary>X·Xᵀ in blocks whose edges do not depend on the thread count.</summary>
    private static Matrix LowerGram(Matrix x, Engine engine, CancellationToken cancellation)
    {
        var gram = new Matrix(x.Rows, x.Rows);
        int blocks = (x.Rows + GramBlock - 1) / GramBlock;
        int Edge(int block) => (int)((long)x.Rows * block / blocks);
        engine.For(blocks * blocks, (item, _) =>
        {
            (int i, int j) = Math.DivRem(blocks * blocks - 1 - item, blocks);
            Matrix left = x.RowRange(Edge(i), Edge(i + 1) - Edge(i)), right = x.RowRange(Edge(j), Edge(j + 1) - Edge(j));
            Matrix block = gram.Block(Edge(i), left.Rows, Edge(j), right.Rows);
            if (i == j)
            {
                engine.Algebra.Gram(left, false, block);
            }
            else if (i > j)
            {
                engine.Algebra.Multiply(1, left, false, right, true, 0, block);
            }
        }, cancellation);
        return gram;
    }
}
