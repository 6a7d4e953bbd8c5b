namespace Msa.Native;

/// <summary>How far a long call has come. Reports may arrive from any thread.</summary>
/// <param name="Stage">What is being done, such as "embed" or "fit".</param>
/// <param name="Done">Units finished in this stage.</param>
/// <param name="Total">Units in this stage, or their upper bound.</param>
public readonly record struct WorkProgress(string Stage, int Done, int Total);
