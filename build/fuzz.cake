Task("fuzz")
    .Description("Runs every fuzzer for --scale=N times as many mutations as the tests do. Default: 100.")
    .IsDependentOn("build")
    .Does(() =>
    {
        CleanDirectory(Results);
        Conclude(Test("Msa.Native.sln", "fuzz", new() { ["MSA_FUZZ_SCALE"] = Argument("scale", "100") }, "FullyQualifiedName~Fuzz"));
    });
