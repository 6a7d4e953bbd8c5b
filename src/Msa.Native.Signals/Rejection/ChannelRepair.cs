using Msa.Native.LinearAlgebra;

namespace Msa.Native.Signals;

/// <summary>Replaces some channels by weighted sums of the others. It acts on each instant alone, so it commutes with filtering.</summary>
/// <param name="Channels">The columns that are replaced.</param>
/// <param name="Weights">One row for each, zero in the replaced columns.</param>
internal sealed record ChannelRepair(int[] Channels, Matrix Weights)
{
    public void Apply(Matrix rows)
    {
        for (int t = 0; t < rows.Rows; t++)
        {
            for (int i = 0; i < Channels.Length; i++)
            {
                rows[t, Channels[i]] = Vectors.Dot(Weights.Row(i), rows.Row(t));
            }
        }
    }
}
