"""Compares Python's fit with the command line's at the paper's size. Started by `./build.sh python-fit`.

Usage: python_fit.py PROGRAM [ROUNDS]
Both run on the same lanes, threads and back end, in turns. The command line's time leaves out starting and reading files.
"""
import json
import subprocess
import sys
import tempfile
import time

import numpy as np

import msa_native


def main(program: str, rounds: str = "5") -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([program, "simulate", "--output", folder], check=True, stdout=subprocess.DEVNULL)
        source, target = np.load(f"{folder}/source.npz"), np.load(f"{folder}/target.npz")
        X, y = (np.concatenate([source[name], target[name]]) for name in ("covs", "y"))
        known = np.concatenate([np.ones(len(source["y"]), bool), target.get("labelled", np.isfinite(target["y"]))])
        domains = np.repeat(["source", "target"], [len(source["y"]), len(target["y"])])
        engine = msa_native.engine()
        print(f"{engine}, best of {rounds}, in seconds.\n")
        print("| Method | Python | Command line | Ratio |\n| --- | ---: | ---: | ---: |")
        for method in ("msa", "auto"):
            command = [program, "fit", "--source", "source.npz", "--target", "target.npz", "--method", method, "--json"]
            command += [f"--{name}={value}" for name, value in engine.items()]
            python = tool = float("inf")
            for _ in range(int(rounds)):
                started = time.perf_counter()
                msa_native.MSARegressor("target", method).fit(X, y, domains, labelled=known)
                python = min(python, time.perf_counter() - started)
                stages = json.loads(subprocess.check_output(command, cwd=folder))["seconds"]
                tool = min(tool, stages["embed"] + stages["fit"])
            print(f"| {method} | {python:.3f} | {tool:.3f} | {python / tool:.2f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
