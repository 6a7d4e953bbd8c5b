using BenchmarkDotNet.Attributes;

namespace Msa.Native.Benchmarks;

/// <summary>The public calls on 60 simulated subjects of seven bands, on one thread.</summary>
public class ModelKernels
{
    private readonly Engine _engine = new(new EngineOptions { Threads = 1 });
    private readonly double[] _output = new double[1];
    private Domain _target = null!;
    private Predictor _predictor = null!;

    [Params(22, 65)]
    public int Channels { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var (fit, target) = Inputs.Model(7, Channels, _engine);
        (_target, _predictor) = (new Domain(target), fit.Model.CreatePredictor(_engine));
    }

    [Benchmark]
    public Embedding MeansAndEmbedding() => TangentSpace.Fit(_target, engine: _engine);

    [Benchmark]
    public void PredictOne() => _predictor.Predict(_target.Covariances.Sample(0), _output);
}
