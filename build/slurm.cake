Task("slurm")
    .Description("Runs a study on a one-node Slurm that it starts on the loopback interface. Needs Debian or Ubuntu, and root or sudo.")
    .IsDependentOn("openblas")
    .IsDependentOn("publish")
    .Does(() =>
    {
        AptInstall("slurmctld", "slurmd", "slurm-client", "munge", "iproute2");
        string[] test = ["sh", "tests/slurm/one-node.sh", "sh", "tests/slurm/study.sh", MsaProgram];
        string[] command = Environment.IsPrivilegedProcess ? test : ["sudo", "--preserve-env=DOTNET_ROOT", .. test];
        Run(command[0], command[1..]);
    });
