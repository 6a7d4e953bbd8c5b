namespace Msa.Native;

/// <summary>One non-zero entry of a transport plan.</summary>
/// <param name="Source">The row of the cost matrix.</param>
/// <param name="Target">The column of the cost matrix.</param>
/// <param name="Mass">The mass moved.</param>
public readonly record struct PlanEntry(int Source, int Target, double Mass);
