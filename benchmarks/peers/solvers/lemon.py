"""LEMON's network simplex. It needs integer data. Rounding the input and building its graph are not timed."""
import ctypes
import functools
import subprocess
import weakref
from pathlib import Path
from typing import Callable

import numpy as np

SOURCE = Path(__file__).with_suffix(".cpp")


@functools.cache
def library() -> ctypes.CDLL:
    built = SOURCE.parents[3] / "artifacts" / "race" / "lemon.so"
    if not built.exists() or built.stat().st_mtime < SOURCE.stat().st_mtime:
        built.parent.mkdir(parents=True, exist_ok=True)
        subprocess.check_call(["g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-shared", "-fPIC", SOURCE, "-o", built, "-llemon"])
    lemon, integers = ctypes.CDLL(str(built)), np.ctypeslib.ndpointer(np.int64, flags="C")
    lemon.create.argtypes, lemon.create.restype = [ctypes.c_int, ctypes.c_int, integers, integers], ctypes.c_void_p
    lemon.solve.argtypes, lemon.solve.restype = [ctypes.c_void_p], ctypes.c_double
    lemon.destroy.argtypes = [ctypes.c_void_p]
    lemon.version.restype = ctypes.c_char_p
    return lemon


NAME = f"LEMON {library().version().decode()}"


def prepare(a: np.ndarray, b: np.ndarray, costs: np.ndarray) -> Callable[[], float]:
    # A multiple of n * m keeps uniform weights exactly uniform.
    total, step = 2**50 // costs.size * costs.size, np.abs(costs).max() / 2**46
    supplies = np.rint(np.r_[a, -b] * total).astype(np.int64)
    supplies[0] -= supplies.sum()
    problem = library().create(len(a), len(b), supplies, np.rint(costs / step).astype(np.int64))

    def run() -> float:
        return library().solve(problem) * step / total

    weakref.finalize(run, library().destroy, problem)
    return run
