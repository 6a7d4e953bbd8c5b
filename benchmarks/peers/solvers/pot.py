"""POT's network simplex."""
from typing import Callable

import numpy as np
import ot

NAME = "POT"


def prepare(a: np.ndarray, b: np.ndarray, costs: np.ndarray) -> Callable[[], float]:
    return lambda: float(np.vdot(ot.emd(a, b, costs, numItermax=10**9), costs))
