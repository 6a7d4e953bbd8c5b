namespace Msa.Native.IO;

/// <summary>A file whose covariances are found and loaded. It tells samples from bands, and finds the arrays that describe them.</summary>
internal sealed class StoredDomain
{
    private readonly IReadOnlyList<StoredArray> _arrays;
    private readonly DomainReadOptions _options;
    private List<CovarianceLayout> _layouts;

    public StoredDomain(string path, IReadOnlyList<StoredArray> arrays, DomainReadOptions options)
    {
        (Path, _arrays, _options) = (path, arrays, options);
        (Array, _layouts) = CovarianceFinder.Find(arrays, path, options);
        foreach (StoredArray? column in new[] { NamedLabels(), Beside(ColumnNames.Ids), Beside("labelled", "labeled"), Beside("group", "groups") })
        {
            Prefer(layout => layout.Samples(Array.Shape) == column?.VectorLength);
        }

        Prefer(layout => layout.Samples(Array.Shape) == Array.Parts?.Length && layout.Sample == 0);
        PreferBands(options.Bands);
        PreferBands(Beside(ColumnNames.Bands)?.VectorLength);
    }

    public string Path { get; }

    public StoredArray Array { get; }

    /// <summary>The number of bands, where every layout that is left agrees on it.</summary>
    public int? Bands => _layouts.TrueForAll(layout => layout.Bands(Array.Shape) == _layouts[0].Bands(Array.Shape)) ? _layouts[0].Bands(Array.Shape) : null;

    public void PreferBands(int? bands) => Prefer(layout => layout.Bands(Array.Shape) == bands);

    public void PreferSamples(int? samples) => Prefer(layout => layout.Samples(Array.Shape) == samples);

    /// <summary>The one layout that the evidence leaves. Without evidence, only the standard order is assumed.</summary>
    public CovarianceLayout Settle()
    {
        int[] shape = Array.Shape;
        bool open = _layouts.Count > 1;
        Prefer(layout => layout.IsStandard(shape) && Array.Name == CovarianceFinder.StandardName && !Array.Data.ColumnMajor);
        if (_layouts.Count > 1)
        {
            Prefer(layout => layout.Bands(shape) == 1);
            Prefer(layout => _arrays.Any(other => other != Array && other.VectorLength == layout.Samples(shape) && layout.Samples(shape) > layout.Bands(shape)));
            Prefer(layout => layout.IsStandard(shape) && (layout.Samples(shape) > layout.Bands(shape) || Array.Name == CovarianceFinder.StandardName));
        }

        if (_layouts.Count > 1 && _layouts[0].Samples(shape) * _layouts[0].Bands(shape) > 1)
        {
            throw new InvalidInputException(
                $"Array '{Array.Name}' of '{Path}' is {Array.ShapeText}, and nothing says which axis is which. " +
                $"Give {string.Join(" or ", _layouts.Take(4).Select(layout => "--axes " + layout.Letters(shape)))}, where n is samples, b bands and p channels.");
        }

        CovarianceLayout chosen = _layouts[0];
        if (_options.Axes is null && (!chosen.IsStandard(shape) || (Array.Name != CovarianceFinder.StandardName && (open || _arrays.Count > 1))))
        {
            _options.OnNote?.Invoke(
                $"Array '{Array.Name}' of '{Path}' ({Array.ShapeText}) was read as {chosen.Samples(shape)} samples × {chosen.Bands(shape)} bands × {shape[chosen.Row]} channels (--axes {chosen.Letters(shape)}).");
        }

        Limits.CheckDomain($"'{Path}'", chosen.Samples(shape), shape[chosen.Row]);
        return chosen;
    }

    /// <summary>Reads the arrays that have one value per sample.</summary>
    /// <param name="covariances">The arranged covariances.</param>
    /// <param name="guessLabels">Whether an array of any name may be the labels, if it is the only one of the right length.</param>
    /// <param name="sourceLabels">The name of the array that held the source's labels.</param>
    public DomainDraft Describe(CovarianceSet covariances, bool guessLabels, string? sourceLabels)
    {
        var draft = new DomainDraft(Path, covariances.Samples);
        StoredArray? Checked(StoredArray? array) => array is null || array.VectorLength == draft.Samples ? array : throw new InvalidInputException(
            $"Array '{array.Name}' of '{Path}' is {array.ShapeText}, but the covariances ({Array.ShapeText}) have {draft.Samples} samples. Give one value per sample.");

        // Only "ids" is sure to be meant so. A "subject" may be one number for the whole file.
        StoredArray? ids = Checked(Beside("ids")) ?? ColumnNames.Ids.Select(name => Beside(name)).FirstOrDefault(array => array?.VectorLength == draft.Samples && array.Problem is null);
        StoredArray? groups = Checked(_options.GroupColumn is null ? Beside("group", "groups") : ArrayNames.Find(_arrays, _options.GroupColumn, Path));
        StoredArray? weights = Checked(_options.WeightColumn is null ? Beside("weights", "sample_weight") : ArrayNames.Find(_arrays, _options.WeightColumn, Path));
        StoredArray? mask = Checked(Beside("labelled", "labeled")), channels = Channels(covariances.Channels);
        draft.Ids = ids is null ? (Array.Parts?.Length == draft.Samples ? Array.Parts : null) : Text(ids);
        draft.Groups = groups is null ? null : Text(groups);
        draft.Weights = weights is null ? null : Numbers(weights);
        draft.Mask = mask is null ? null : Mask(mask);
        draft.ChannelNames = channels is null ? null : Text(channels);
        if (_options.IgnoreLabels)
        {
            return draft;
        }

        StoredArray? labels = NamedLabels() ?? (sourceLabels is null ? null : Beside(sourceLabels[(sourceLabels.LastIndexOf('/') + 1)..]));
        if (labels is null && guessLabels && _options is { LabelColumn: null, LabelTable: null })
        {
            labels = GuessLabels(draft.Samples, [Array, ids, groups, weights, mask, channels, Beside(ColumnNames.Bands)]);
        }

        // A table is the way round labels that are pickled or of the wrong length.
        bool replaced = _options.LabelTable is not null && (labels?.Problem is not null || labels?.VectorLength != draft.Samples);
        draft.Labels = labels is null || replaced ? null : LabelColumn.FromArray(Checked(labels)!, draft);
        return draft;
    }

    /// <summary>The array that names the channels. FieldTrip calls it "label".</summary>
    public StoredArray? Channels(int count)
    {
        StoredArray? names = Beside(ColumnNames.Channels) ?? (Beside("label") is StoredArray label && IsChannelList(label) ? label : null);
        if (names is { Kind: ArrayKind.Text } && names.VectorLength != count)
        {
            throw new InvalidInputException($"Array '{names.Name}' of '{Path}' is {names.ShapeText}, but the covariances have {count} channels. Give one name per channel.");
        }

        return names?.VectorLength == count && (names.Kind == ArrayKind.Text || names.Problem is not null) ? names : null;
    }

    private static string[] Text(StoredArray array)
    {
        string[] text = new string[array.Data.Count];
        for (int i = 0; i < text.Length; i++)
        {
            text[i] = TextFile.Trim(array.Data.TextAt(i));
        }

        return text;
    }

    private double[] Numbers(StoredArray array) => array.Kind is ArrayKind.Text or ArrayKind.Complex
        ? throw new InvalidInputException($"Array '{array.Name}' of '{Path}' holds {array.Type} values. Save real numbers.")
        : array.Data.Values;

    private bool[] Mask(StoredArray array) => System.Array.ConvertAll(Numbers(array), value => value is 0 or 1
        ? value == 1
        : throw InvalidInputException.Of($"The mask '{array.Name}' of '{Path}' holds {value}. Save true or false for each sample, not a list of rows."));

    private bool IsChannelList(StoredArray array) =>
        array.Kind == ArrayKind.Text && array.VectorLength == Array.Shape[_layouts[0].Row] && array.Data.Text!.Distinct().Count() == array.VectorLength;

    private StoredArray? NamedLabels()
    {
        if (_options.LabelColumn is not null && (ArrayNames.Find(_arrays, _options.LabelColumn, Path) is not null || _options.LabelTable is null))
        {
            return ArrayNames.Find(_arrays, _options.LabelColumn, Path);
        }

        foreach (string name in ColumnNames.Labels)
        {
            // "classes" and "target" often list the class names or name a file, so they count only at the right length.
            if (Beside(name) is StoredArray array
                && (name == "y" || (!IsChannelList(array) && _layouts.Exists(layout => layout.Samples(Array.Shape) == array.VectorLength))))
            {
                return array;
            }
        }

        return null;
    }

    private StoredArray? GuessLabels(int samples, StoredArray?[] taken)
    {
        StoredArray[] fitting = [.. _arrays.Where(array => array.VectorLength == samples && array.Kind != ArrayKind.Complex && !taken.Contains(array))];
        if (fitting.Length > 0 && samples > 1)
        {
            _options.OnNote?.Invoke(fitting.Length == 1
                ? $"The labels of '{Path}' are taken from '{fitting[0].Name}', its only array with one value per sample. --label-column names another."
                : $"Several arrays of '{Path}' could be its labels: {InputFile.List(fitting.Select(array => array.Name))}. Name one with --label-column.");
        }

        return fitting.Length == 1 && samples > 1 ? fitting[0] : null;
    }

    /// <summary>The array with the first of these names: next to the covariances, or else the only one anywhere in the file.</summary>
    private StoredArray? Beside(params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if ((ArrayNames.Matching(_arrays, Array.Parent + name) is [StoredArray sibling] ? sibling : ArrayNames.Matching(_arrays, name) is [StoredArray only] ? only : null) is StoredArray found
                && found != Array)
            {
                return found;
            }
        }

        return null;
    }

    private void Prefer(Predicate<CovarianceLayout> test) => _layouts = _layouts.Exists(test) ? _layouts.FindAll(test) : _layouts;
}
