namespace Msa.Native.Testing;

internal static class TestPaths
{
    public static string Root { get; } = FindRoot();

    /// <summary>A file of the published data beside the checkout. Skips the calling test where that is absent.</summary>
    public static string SharedData(string relative)
    {
        string folder = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));
        Skip.IfNot(Directory.Exists(folder), "../shared/data is not beside the checkout.");
        return Path.Combine(folder, relative);
    }

    /// <summary>A file under the running test project's Fixtures folder.</summary>
    public static string Fixture(string relative) =>
        Path.Combine(Root, "tests", typeof(TestPaths).Assembly.GetName().Name, "Fixtures", relative);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Msa.Native.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
