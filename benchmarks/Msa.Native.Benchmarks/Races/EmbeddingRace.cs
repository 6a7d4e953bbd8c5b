using System.Runtime.InteropServices;

namespace Msa.Native.Benchmarks;

internal sealed class EmbeddingRace() : Race("embed", "Means and embedding", 40)
{
    public override IEnumerable<Row> Run(RaceContext context)
    {
        PaperJob job = context.Paper;
        double peer = job.BaselineEmbedSeconds;
        var (seconds, vectors) = Embed(job, context.Engine);
        context.Agree("embeddings", vectors, [.. context.Load("source-vectors.npy"), .. context.Load("target-vectors.npy")], 1e-7);
        yield return Row.Versus($"{job.Size}, tolerance 1e-8", seconds, "NumPy, gradient descent", peer, 8);

        var (parallel, again) = Embed(job, new Engine(new EngineOptions { Backend = Backend.Native, Threads = 2 }));
        yield return MemoryMarshal.AsBytes(again.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(vectors.AsSpan()))
            ? new Row("Two threads over one", seconds / parallel, "×") { AtLeast = 1.7, Note = $"{Markdown.Figure(parallel, "s")}, with the same bits" }
            : throw new InvalidDataException("Two threads gave other bits than one.");
    }

    private static (double Seconds, double[] Vectors) Embed(PaperJob job, Engine engine)
    {
        Embedding[] both = [];
        double seconds = Clock.Best(() => both = [TangentSpace.Fit(job.Source, engine: engine), TangentSpace.Fit(job.Target, engine: engine)], 3);
        return (seconds, [.. both[0].Vectors.Span, .. both[1].Vectors.Span]);
    }
}
