"""The engine's kernels as functions of arrays. Each takes threads, lanes and backend as keywords."""
from __future__ import annotations

from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from ._library import Doubles, EngineInfo, Plan, call, column, covariances, domain, doubles, options


def engine(**settings: object) -> dict[str, Any]:
    """The back end, lane width and thread count that a call with these settings runs on."""
    info = EngineInfo()
    call("msa_engine", options(**settings), info)
    return {"backend": "native" if info.native else "managed", "lanes": info.lanes, "threads": info.threads}


def eigh(matrices: ArrayLike, **settings: object) -> tuple[Doubles, Doubles]:
    """As numpy.linalg.eigh on (..., p, p): ascending values, and vectors in columns. The lower triangles are read."""
    array = doubles(matrices, "matrices")
    if array.ndim < 2 or array.shape[-1] != array.shape[-2]:
        raise ValueError(f"The matrices are shaped {array.shape}. Give (..., p, p).")
    values, vectors, order = np.empty(array.shape[:-1]), np.empty(array.shape), array.shape[-1]
    if array.size:
        call("msa_eigh", array.ctypes.data, values.size // order, order, options(**settings), values.ctypes.data, vectors.ctypes.data)
    return values, vectors.swapaxes(-1, -2)


def embed(X: ArrayLike, sample_weight: ArrayLike | None = None, tolerance: float | None = None, **settings: object) -> Doubles:
    """Maps each C to the upper triangle of log(M^-1/2 C M^-1/2), with M its band's Riemannian mean and √2 off the diagonal.

    X is (n, bands, p, p) or (n, p, p). The result is (n, bands · p(p + 1)/2).
    """
    matrices = covariances(X)
    samples, bands, order, _ = matrices.shape
    vectors = np.empty((samples, bands * order * (order + 1) // 2))
    call("msa_embed", domain(matrices, "X", weights=sample_weight), options(tolerance=tolerance, **settings), vectors.ctypes.data)
    return vectors


@overload
def emd(
    a: ArrayLike, b: ArrayLike, M: ArrayLike, numItermax: int | None = ..., log: Literal[False] = ..., center_dual: bool = ...,
    numThreads: int | str = ..., **settings: object,
) -> Doubles:
    ...


@overload
def emd(
    a: ArrayLike, b: ArrayLike, M: ArrayLike, numItermax: int | None = ..., *, log: Literal[True], center_dual: bool = ...,
    numThreads: int | str = ..., **settings: object,
) -> tuple[Doubles, dict[str, Any]]:
    ...


def emd(
    a: ArrayLike, b: ArrayLike, M: ArrayLike, numItermax: int | None = None, log: bool = False, center_dual: bool = True,
    numThreads: int | str = 1, **settings: object,
) -> Doubles | tuple[Doubles, dict[str, Any]]:
    """The exact optimal transport plan, called as POT's ot.emd. Empty weights are uniform.

    With log, also returns the cost and the dual potentials u and v, for which a·u = b·v if center_dual.
    Reaching numItermax pivots raises RuntimeError, where POT warns and returns an unfinished plan. The solver runs on one thread.
    """
    costs = doubles(M, "M")
    if costs.ndim != 2 or costs.size == 0:
        raise ValueError(f"M is shaped {costs.shape}. Give costs shaped (n, m), with at least one row and column.")
    n, m = costs.shape
    weights = [doubles(column(w, size, name), name) if np.size(w) else None for w, size, name in ((a, n, "a"), (b, m, "b"))]
    rows, columns = np.empty((2, n + m - 1), np.int64)
    masses, u, v = np.empty(n + m - 1), np.empty(n), np.empty(m)
    plan = Plan(*(array.ctypes.data for array in (rows, columns, masses, u, v)))
    limit = None if numItermax is None else int(numItermax)
    pointers = [None if w is None else w.ctypes.data for w in weights]
    call("msa_transport", costs.ctypes.data, n, m, *pointers, options(pivot_limit=limit, **settings), plan)

    dense = np.zeros((n, m))
    dense[rows[:plan.entries], columns[:plan.entries]] = masses[:plan.entries]
    if not log:
        return dense
    shift = float(np.average(v, weights=weights[1]) - np.average(u, weights=weights[0])) / 2 if center_dual else 0.0
    return dense, {"cost": plan.cost, "u": u + shift, "v": v - shift, "warning": None, "result_code": 1, "pivots": plan.pivots}
