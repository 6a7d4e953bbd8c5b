namespace Msa.Native.IO;

/// <summary>Finds a table's rows by id: exactly, then loosely (sub-01, 01 and 1 are one id), then by a file name's leading parts.</summary>
internal sealed class IdIndex(IReadOnlyList<TextRow> rows, int column)
{
    private static readonly string[] Prefixes = ["SUBJECT", "SUBJ", "SUB"];

    private readonly ILookup<string, TextRow> _exact = rows.Where(row => row[column].Length > 0).ToLookup(row => row[column], StringComparer.Ordinal);
    private readonly ILookup<string, TextRow> _loose = rows.Where(row => row[column].Length > 0).ToLookup(row => Key(row[column]), StringComparer.Ordinal);

    public TextRow[] Find(string id)
    {
        if (_exact.Contains(id))
        {
            return [.. _exact[id]];
        }

        // Files named sub-01_task-rest or, as MNE has it, sub-01-cov belong to sub-01. The id 3_12 does not belong to 3.
        string part = !_loose.Contains(Key(id)) && id.EndsWith("-cov", StringComparison.Ordinal) ? id[..^4] : id;
        while (!_loose.Contains(Key(part)) && part.LastIndexOf('_') is int cut and > 0 && part[(cut + 1)..].Any(char.IsLetter))
        {
            part = part[..cut];
        }

        return [.. _loose[Key(part)]];
    }

    public static string Key(string id)
    {
        string key = TextFile.Fold(id).TrimStart('\'');
        if (Array.Find(Prefixes, prefix => key.StartsWith(prefix, StringComparison.Ordinal)) is string found
            && key[found.Length..] is ['-' or '_' or ' ' or (>= '0' and <= '9'), ..] rest)
        {
            key = rest.TrimStart('-', '_', ' ');
        }

        // Spreadsheets drop leading zeros, and pandas turns a column of integers with a gap into 1.0.
        string digits = key.EndsWith(".0", StringComparison.Ordinal) ? key[..^2] : key;
        return digits.Length > 0 && digits.All(char.IsAsciiDigit) ? "0" + digits.TrimStart('0') : key;
    }
}
