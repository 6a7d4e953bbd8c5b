using Msa.Native.LinearAlgebra;

namespace Msa.Native.Adaptation;

/// <summary>Averages the <see cref="AutoMembers"/> with weights (error / least error)^(−√groups), from out-of-fold errors on the target.</summary>
internal sealed class AutoEstimator : IEstimator
{
    private const int Folds = 4;

    // A member with less weight is dropped: it would only slow predictions down.
    private const double LeastWeight = 2e-3;

    public Solution Fit(Problem problem)
    {
        int[] groups = problem.GroupsOf(problem.TargetPositions);
        int groupCount = groups.Distinct().Count();
        Problem target = problem.TargetOnly();
        int[] classes = [.. Enumerable.Range(0, groups.Length).Select(i => Softmax.ArgMax(target.Y.Row(i)))];
        string? obstacle = groups.Length == 0 ? "The target has no labels"
            : groupCount < 3 ? "The target's labels come from fewer than three samples or groups"
            : !problem.Coding.IsRegression && Enumerable.Range(0, problem.Coding.Outputs).Count(c => groups.Where((_, i) => classes[i] == c).Distinct().Count() > 1) < 2
                ? "Fewer than two classes are labelled more than once in the target" : null;
        if (obstacle is not null)
        {
            return SafeChoice(problem, obstacle);
        }

        Member[] members = AutoMembers.Fit(problem, AssignFolds(groups, classes, groupCount, problem.Options.Seed));
        double[] errors = [.. members.Select(member => SquaredError(member.HeldOut, target))];
        double[] weights = Weigh(errors, groupCount);
        Solution blend = Solution.Sum([.. weights.Zip(members, (weight, member) => (weight, member.Solution)).Where(part => part.weight > 0)]);
        if (!problem.Coding.IsRegression)
        {
            var heldOut = new Matrix(target.Y.Rows, target.Y.Columns);
            for (int i = 0; i < members.Length; i++)
            {
                Vectors.AddScaled(weights[i], members[i].HeldOut.Span, heldOut.Span);
            }

            blend = blend.Times(Softmax.Sharpness(heldOut, target.Y, target.Weights, groupCount));
        }

        return blend with
        {
            Report = new()
            {
                Steps = members.Max(member => member.Solution.Report.Steps),
                StopReason = StopReason.StepLimit,
                Members = [.. members.Select((member, i) => new MemberScore(member.Name, weights[i], Math.Sqrt(errors[i]) * problem.Coding.Spread))],
            },
        };
    }

    private static Solution SafeChoice(Problem problem, string obstacle)
    {
        Solution solution = new RidgeBaseline(Method.RecenterRbf).Fit(problem);
        return solution with
        {
            Report = solution.Report with
            {
                Members = [new(Method.RecenterRbf.Name(), 1, null)],
                Notes = [$"{obstacle}, so the members of auto cannot be scored. It used its safe choice, recenter-rbf."],
            },
        };
    }

    /// <summary>Deals the shuffled groups out class by class, so that no fold takes all of a class that it need not.</summary>
    private static int[] AssignFolds(int[] groups, int[] classes, int groupCount, int seed)
    {
        int[] order = [.. Enumerable.Range(0, groupCount)], folds = new int[groupCount];
        new SeededRandom(seed).Shuffle<int>(order);
        foreach ((int place, int group) in order.OrderBy(group => classes[Array.IndexOf(groups, group)]).Index())
        {
            folds[group] = place % Folds;
        }

        return Array.ConvertAll(groups, group => folds[group]);
    }

    private static double SquaredError(Matrix scores, Problem target)
    {
        Matrix gaps = scores.Clone();
        Vectors.AddScaled(-1, target.Y.Span, gaps.Span);
        return Subspaces.MeanSquaredNorm(gaps, target.Weights);
    }

    private static double[] Weigh(double[] errors, int groupCount)
    {
        double least = errors.Min();
        double[] raw = Array.ConvertAll(errors, error => error == least ? 1 : Math.Pow(error / least, -Math.Sqrt(groupCount)));
        double[] kept = Array.ConvertAll(raw, weight => weight < LeastWeight * raw.Sum() ? 0 : weight);
        return Array.ConvertAll(kept, weight => weight / kept.Sum());
    }
}
