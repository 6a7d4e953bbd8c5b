"""Times whole runs of `msa fit` under each runtime setting. Started by `./build.sh startup`.

Usage: startup.py PROGRAM NOT_PRECOMPILED_PROGRAM [ROUNDS]
The settings take turns, so that a change in the machine's load touches them all alike.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time

SMALL = ["--subjects", "64", "--bands", "1", "--channels", "16"]
JOBS: dict[str, tuple[list[str], str]] = {"small, msa": (SMALL, "msa"), "small, auto": (SMALL, "auto"), "paper's size, msa": ([], "msa")}
SETTINGS: dict[str, dict[str, str]] = {
    "as published": {},
    "tiered compilation off": {"DOTNET_TieredCompilation": "0"},
    "tiered PGO on": {"DOTNET_TieredPGO": "1"},
    "concurrent GC on": {"DOTNET_gcConcurrent": "1"},
    "ICU globalization": {"DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "0"},
}


def seconds(command: list[str], folder: str, variables: dict[str, str]) -> float:
    started = time.perf_counter()
    subprocess.run(command, cwd=folder, env={**os.environ, **variables}, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return time.perf_counter() - started


def main(program: str, not_precompiled: str, rounds: str = "7") -> None:
    variants = {name: (program, variables) for name, variables in SETTINGS.items()}
    variants["ReadyToRun off"] = (not_precompiled, {})
    times: dict[str, dict[str, list[float]]] = {name: {job: [] for job in JOBS} for name in variants}
    for job, (size, method) in JOBS.items():
        with tempfile.TemporaryDirectory() as folder:
            seconds([program, "simulate", "--output", ".", *size], folder, {})
            fit = ["fit", "--source", "source.npz", "--target", "target.npz", "--method", method, "--predictions", "out.csv"]
            for _ in range(int(rounds)):
                for name, (path, variables) in variants.items():
                    times[name][job].append(seconds([path, *fit], folder, variables))

    print(f"Median wall time of {rounds} runs, in seconds.\n")
    print("| Setting |", " | ".join(JOBS), "|")
    print("| --- |" + " ---: |" * len(JOBS))
    for name, row in times.items():
        print(f"| {name} |", " | ".join(f"{statistics.median(runs):.3f}" for runs in row.values()), "|")


if __name__ == "__main__":
    main(*sys.argv[1:])
