using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Msa.Native.IO;
using static System.FormattableString;

namespace Msa.Native.Studies.Storage;

/// <summary>A study's manifest and finished units. Each is one file that appears whole, so processes share a folder without locks.</summary>
internal sealed class StudyFolder(string path)
{
    private const string ManifestName = "study.json";

    private static readonly string[] Outputs = ["results.csv", "report.html"];
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromMinutes(10);

    private readonly Lock _gate = new();

    public string Path => path;

    private string UnitFolder => File("units");

    public string File(string name) => System.IO.Path.Combine(path, name);

    /// <exception cref="InvalidInputException">The folder holds no study, or its manifest is damaged.</exception>
    public StudyManifest ReadManifest()
    {
        if (!System.IO.File.Exists(File(ManifestName)))
        {
            throw new InvalidInputException(
                $"'{path}' holds no study: it has no {ManifestName}, which comes with the first finished split. Give the --output folder of 'msa evaluate'.");
        }

        if (Read(File(ManifestName), StudyJson.Default.FormatHeader) is { Format: > StudyManifest.CurrentFormat } newer)
        {
            throw InvalidInputException.Of($"'{path}' holds a study of format {newer.Format}, from a newer version of msa. This one reads up to format {StudyManifest.CurrentFormat}: upgrade it.");
        }

        return Read(File(ManifestName), StudyJson.Default.StudyManifest) ?? throw new InvalidInputException(
            $"'{File(ManifestName)}' is damaged. Remove that file and repeat the 'msa evaluate' command, which keeps the work that still applies.");
    }

    /// <summary>Refuses a folder that cannot be written or that holds something else. Writes nothing, so a run that fails at once leaves it free.</summary>
    public void Check(StudyManifest manifest)
    {
        // A study's manifest is written before these, so look for them first.
        string? output = Outputs.FirstOrDefault(name => System.IO.File.Exists(File(name)));
        if (!HoldsManifestOf(manifest) && output is not null && !Directory.Exists(UnitFolder))
        {
            throw new InvalidInputException($"'{path}' has a {output} that is not from a study. Choose another --output, or move that file.");
        }

        OutputFile.CreateFolder(path);
        OutputFile.Check([File("results.csv")], []);
    }

    /// <summary>Marks the folder as this study's, unless it is already.</summary>
    public void Claim(StudyManifest manifest)
    {
        lock (_gate)
        {
            if (!HoldsManifestOf(manifest))
            {
                OutputFile.Write(File(ManifestName), stream => JsonSerializer.Serialize(stream, manifest, StudyJson.Default.StudyManifest));
            }

            OutputFile.CreateFolder(UnitFolder);
        }
    }

    public void Save(StudyManifest manifest, UnitResult unit)
    {
        try
        {
            Claim(manifest);
            OutputFile.Write(UnitPath(unit.Pair, unit.Split), stream => JsonSerializer.Serialize(stream, unit, StudyJson.Default.UnitResult));
        }
        catch (IOException exception)
        {
            throw new IOException($"{exception.Message} The finished splits are kept, and the same command resumes.", exception);
        }
    }

    /// <summary>Every unit by number; null where it is missing or damaged, which both mean that it is still to do.</summary>
    public UnitResult?[] ReadUnits(StudyManifest manifest) => [.. Enumerable.Range(0, manifest.Units).Select(number =>
    {
        (int pair, int split) = Math.DivRem(number, manifest.Splits);
        string file = UnitPath(pair, split);
        UnitResult? unit = System.IO.File.Exists(file) ? Read(file, StudyJson.Default.UnitResult) : null;
        if (unit is not null && unit.Study != manifest.Fingerprint)
        {
            throw new InvalidInputException($"'{file}' is from a study with other inputs or settings. Remove it, or choose another --output.");
        }

        return unit?.Pair == pair && unit.Split == split ? unit : null;
    })];

    /// <summary>Removes what killed runs were writing. A recent file may belong to a shard that is still running.</summary>
    public void RemoveAbandonedFiles()
    {
        IEnumerable<FileInfo> temporaries = new[] { path, UnitFolder, File("figures") }.Where(Directory.Exists)
            .SelectMany(folder => new DirectoryInfo(folder).EnumerateFiles(".msa-*.tmp"));
        foreach (FileInfo file in temporaries.Where(file => DateTime.UtcNow - file.LastWriteTimeUtc > AbandonedAfter))
        {
            file.Delete();
        }
    }

    private static T? Read<T>(string file, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            using FileStream stream = InputFile.Open(file);
            return JsonSerializer.Deserialize(stream, type);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private bool HoldsManifestOf(StudyManifest manifest)
    {
        if (!System.IO.File.Exists(File(ManifestName)))
        {
            return false;
        }

        StudyManifest held = ReadManifest();
        return held.Fingerprint == manifest.Fingerprint ? true : throw new InvalidInputException(
            $"'{path}' holds a study with other inputs or settings: {InputFile.List(manifest.DifferencesFrom(held).DefaultIfEmpty("they are of another version"), 4)}. " +
            "Repeat its command to resume it, or choose another --output.");
    }

    private string UnitPath(int pair, int split) => System.IO.Path.Combine(UnitFolder, Invariant($"pair{pair + 1}-split{split:D4}.json"));
}

/// <summary>The one field of a manifest that every format has.</summary>
internal sealed record FormatHeader(int Format);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(FormatHeader))]
[JsonSerializable(typeof(StudyManifest))]
[JsonSerializable(typeof(UnitResult))]
internal sealed partial class StudyJson : JsonSerializerContext;
