"""SciPy's shortest augmenting paths, for square problems with uniform weights."""
from typing import Callable, Optional

import numpy as np
from scipy.optimize import linear_sum_assignment

NAME = "SciPy"


def prepare(a: np.ndarray, b: np.ndarray, costs: np.ndarray) -> Optional[Callable[[], float]]:
    if len(a) != len(b) or np.ptp(np.r_[a, b]) > 0:
        return None
    return lambda: float(costs[linear_sum_assignment(costs)].sum() * a[0])
