Task("startup")
    .Description("Times a whole `msa fit` under each runtime setting.")
    .IsDependentOn("publish")
    .Does(() =>
    {
        PreparePython("python3");
        Publish("artifacts/bin-il", "--use-current-runtime", "-p:PublishReadyToRun=false");
        Run(Python, "benchmarks/startup.py", MsaProgram, Full($"artifacts/bin-il/{System.IO.Path.GetFileName(MsaProgram)}"), Argument("rounds", "7"));
    });

Task("python-fit")
    .Description("Times Python's fit against the command line's at the paper's size.")
    .IsDependentOn("publish")
    .IsDependentOn("wheel")
    .Does(() =>
    {
        PreparePython("python3-numpy", "python3-sklearn");
        Run(new Dictionary<string, string> { ["PYTHONPATH"] = Full("artifacts/wheel") }, Python, "benchmarks/python_fit.py", MsaProgram, Argument("rounds", "5"));
    });
