"""Saves a small study of each task with its results, so that later releases can be held to them.

usage: study_fixtures.py PATH_TO_MSA FOLDER
Run it once for each new version of the study format, into a new folder. Never run it again for an old version.
"""
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

STUDY = "--methods recenter,msa --splits 2 --labelled 0.3 --steps 3 --grid gamma=0.1,1 --ablation".split()


def main(msa: Path, out: Path) -> None:
    for task in "ages", "classes":
        with tempfile.TemporaryDirectory() as folder:
            size = ["--subjects", "20", "--bands", "1", "--channels", "4"]
            subprocess.run([msa, "simulate", "--output", ".", *size], cwd=folder, check=True)
            for file in [Path(folder, "source.npz"), Path(folder, "target.npz")] if task == "classes" else []:
                domain = dict(np.load(file))
                np.savez(file, **{**domain, "y": np.where(domain["y"] < 50, "young", "old")})
            command = ["evaluate", "--source", "source.npz", "--target", "target.npz", "--output", "study", *STUDY]
            subprocess.run([str(msa), *command], cwd=folder, check=True)
            shutil.copytree(Path(folder, "study", "units"), out / task / "units")
            for name in "study.json", "results.csv":
                shutil.copy(Path(folder, "study", name), out / task)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
