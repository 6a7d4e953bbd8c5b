namespace Msa.Native.Signals;

/// <summary>Which signal-space separation is applied.</summary>
public enum MaxwellMode
{
    /// <summary>None.</summary>
    None,

    /// <summary>Keeps the field that comes from inside the sensor array (Taulu and Kajola 2005).</summary>
    Spatial,

    /// <summary>First removes the time courses that this field shares with the residual (Taulu and Simola 2006).</summary>
    Temporal,
}

/// <summary>Signal-space separation for Vectorview MEG, without fine calibration, cross-talk or movement compensation.</summary>
public sealed record MaxwellOptions
{
    /// <summary>What is applied.</summary>
    public MaxwellMode Mode { get; init; }

    /// <summary>The highest degree of the multipoles inside the array.</summary>
    public int InnerOrder { get; init; } = 8;

    /// <summary>The highest degree of the multipoles outside it.</summary>
    public int OuterOrder { get; init; } = 3;

    /// <summary>The expansion's origin. Unset: the centre of a sphere fitted to the head shape, or the origin of the device frame.</summary>
    public Point3? Origin { get; init; }

    /// <summary>Works in the device frame even where the head's position is known. Without that position it always does.</summary>
    public bool InDeviceFrame { get; init; }

    /// <summary>Leaves out the inner multipoles that add more noise than information.</summary>
    public bool Regularize { get; init; } = true;

    /// <summary>Seconds in each window of the temporal extension.</summary>
    public double Window { get; init; } = 10;

    /// <summary>Time courses that correlate at least this much are removed.</summary>
    public double Correlation { get; init; } = 0.98;
}
