namespace Msa.Native.IO;

/// <summary>The named arrays of a file in any supported format, which is told from its first bytes.</summary>
internal sealed class ArrayFile : IDisposable
{
    private static readonly string[] Extensions = [".npy", ".npz", ".mat", ".h5", ".hdf5", ".hdf", ".fif", ".fif.gz", ".csv", ".tsv", ".txt"];

    private readonly Stream _stream;

    private ArrayFile(string path, Stream stream, DomainReadOptions options)
    {
        (Path, _stream) = (path, stream);
        (Format, Arrays) = InputFile.Parse($"'{path}'", () => List(stream, path, options));
    }

    public string Path { get; }

    /// <summary>The format's name, such as "npz" or "MAT 7.3".</summary>
    public string Format { get; }

    public IReadOnlyList<StoredArray> Arrays { get; }

    public static ArrayFile Open(string path, DomainReadOptions? options = null)
    {
        FileStream stream = InputFile.Open(path);
        try
        {
            return new ArrayFile(path, stream, options ?? new());
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Reads a file that holds one array of real numbers, such as a cost matrix or weights. The values are row-major.</summary>
    public static (int[] Shape, double[] Values) ReadNumbers(string path)
    {
        using ArrayFile file = Open(path);
        if (file.Arrays is not [StoredArray array])
        {
            throw new InvalidInputException($"'{path}' holds {file.Arrays.Count} arrays, where one is needed. Save that one alone, with numpy.save.");
        }

        return array.Kind is ArrayKind.Complex or ArrayKind.Text
            ? throw new InvalidInputException($"'{path}' holds {array.Type} values. Save real numbers.")
            : (array.Shape, array.Data.RowMajor());
    }

    public static bool HasArrayExtension(string path) => Array.Exists(Extensions, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    public void Dispose() => _stream.Dispose();

    private static (string Format, IReadOnlyList<StoredArray> Arrays) List(Stream stream, string path, DomainReadOptions options)
    {
        byte[] buffer = new byte[1024];
        ReadOnlySpan<byte> head = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        stream.Position = 0;
        if (head.StartsWith(NpyHeader.Magic))
        {
            return ("npy", [NpyReader.ListFile(stream, path)]);
        }

        if (head is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..])
        {
            return ("npz", NpzReader.List(stream, path));
        }

        throw new InvalidInputException($"'{path}' " + head switch
        {
            [] => "is empty. Copy or save it again.",
            [0x80, >= 2 and <= 5, ..] => "is a Python pickle, which is never loaded because it can run code. Load it in Python, and save it with numpy.savez(path, covs=covs, y=y).",
            _ => "is not in a known format. Give a .npz, .npy, .mat, HDF5, FIF or CSV file.",
        });
    }
}
