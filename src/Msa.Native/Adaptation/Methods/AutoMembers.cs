using Msa.Native.LinearAlgebra;

namespace Msa.Native.Adaptation;

/// <summary>A fitted member of auto, with the scores that each labelled target row got while its fold was held out.</summary>
internal sealed record Member(string Name, Solution Solution, Matrix HeldOut);

/// <summary>The models that auto averages. All fit classes by least squares on indicators, so their scores share one scale.</summary>
internal static class AutoMembers
{
    private static readonly double[] LengthScale = [Math.Sqrt(2)];

    public static Member[] Fit(Problem problem, int[] folds)
    {
        Features features = problem.Features;
        Problem serial = problem with { Engine = problem.Engine.Serial, Progress = null };
        int[] positions = problem.TargetPositions;
        int[][] held = [.. Enumerable.Range(0, folds.Length).GroupBy(i => folds[i]).Select(fold => fold.ToArray())];
        Problem[] problems = [serial, .. held.Select(fold => serial.Keep(Enumerable.Range(0, problem.Rows.Length).Except(fold.Select(i => positions[i]))))];
        var options = new MsaOptions { Steps = problem.Options.Msa.Steps ?? 100 };
        MsaOptions adaptive = options with { Gamma = 0.5, Epsilon = 2, TargetWeight = 4, TargetOffset = true, Start = MsaStart.Supervised };
        Solution Align(Problem part, MsaOptions settings, int rank) => MsaEstimator.Align(part, settings, features.ChooseRank(null, rank), HeadLoss.Squared);
        Solution Linear(Problem part, bool perDomain) => RidgeModel.Linear(part, features.Coordinates, features.Span.Lift, perDomain).Solution;
        (string[] Names, Func<Problem, Solution[]> Fit)[] recipes =
        [
            (["msa"], part => [Align(part, options, 30)]),
            (["msa-tight"], part => [Align(part, options with { Rho = 1 }, 16)]),
            (["msa-adaptive", "msa-adaptive-rbf"], part =>
            {
                Solution aligned = Align(part, adaptive, Math.Max(8, problem.Coding.Outputs + 4));
                return [aligned, MsaEstimator.KernelHead(part, aligned, LengthScale).Solution];
            }),
            (["recenter-source", "recenter-target", "recenter", "two-task"], part => [Linear(part.SourceOnly(), false), Linear(part.TargetOnly(), false), Linear(part, false), Linear(part, true)]),
            (["recenter-rbf", "two-task-rbf"], part =>
            {
                var kernel = GaussianKernel.OnEmbeddings(part, perBand: false);
                return [RidgeModel.Gaussian(part, kernel, LengthScale).Solution, RidgeModel.Gaussian(part, kernel, LengthScale, perDomain: true).Solution];
            }),
        ];

        var fits = new Solution[recipes.Length * problems.Length][];
        int done = 0;
        problem.Engine.For(fits.Length, (item, _) =>
        {
            fits[item] = recipes[item / problems.Length].Fit(problems[item % problems.Length]);
            problem.Progress?.Report(new("fit", Interlocked.Increment(ref done), fits.Length));
        }, problem.Cancellation);

        Member Collect(string name, int recipe, int output)
        {
            var scores = new Matrix(folds.Length, problem.Coding.Outputs);
            for (int fold = 0; fold < held.Length; fold++)
            {
                int[] rows = [.. held[fold].Select(i => problem.Rows[positions[i]] - features.Sources)];
                fits[recipe * problems.Length + 1 + fold][output].TargetScores.SelectRows(rows).CopyToRows(scores, held[fold]);
            }

            return new(name, fits[recipe * problems.Length][output], scores);
        }

        return [.. recipes.SelectMany((recipe, r) => recipe.Names.Select((name, output) => Collect(name, r, output)))];
    }
}
