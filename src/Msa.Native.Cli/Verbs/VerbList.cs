namespace Msa.Native.Cli;

/// <summary>Every verb, in the order of the help. A run builds only the one it names.</summary>
internal static class VerbList
{
    public static readonly (string Name, Func<Verb> Create)[] All =
    [
        ("embed", () => new EmbedVerb()),

        ("transport", () => new TransportVerb()),

        // evaluate, report

        // covariances

        ("inspect", () => new InspectVerb()),

        ("doctor", () => new DoctorVerb()),
    ];
}
