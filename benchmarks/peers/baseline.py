"""Times what a user would run instead of the engine. Each command prints JSON and leaves its answers in FOLDER.

usage: baseline.py versions | eigh FOLDER | embed FOLDER | step FOLDER | predict FOLDER, with tests/oracles on PYTHONPATH
`step` is the paper's stack: dense autograd in PyTorch, POT's exact solver, and Adam on the Stiefel manifold.
`step` and `predict` read what `embed` wrote.
"""
import json
import platform
import sys
import time
from pathlib import Path
from typing import Any, Callable

import numpy as np

import oracle
from timing import best

STEPS, RANK = 40, 30
DOMAINS = "source", "target"


def versions() -> dict[str, Any]:
    import ot
    import scipy
    import threadpoolctl
    import torch

    libraries = [f"{pool['internal_api']} {pool['version']}, {pool.get('architecture', 'unknown')} kernels"
                 for pool in threadpoolctl.threadpool_info() if pool["user_api"] == "blas"]
    return {"text": f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}, POT {ot.__version__}, "
                    f"PyTorch {torch.__version__}; {' and '.join(libraries) or 'a BLAS that is not OpenBLAS'}"}


def eigh(folder: Path) -> dict[str, Any]:
    matrices = np.load(folder / "matrices.npy")
    seconds, (values, _) = best(lambda: np.linalg.eigh(matrices))
    np.save(folder / "values.npy", values)
    return {"seconds": seconds}


def embed(folder: Path) -> dict[str, Any]:
    """Gradient descent to the mean, which is pyRiemann's method."""
    def run(covs: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
        means = [oracle.mean(band, tolerance=1e-8)[0] for band in np.swapaxes(covs, 0, 1)]
        return oracle.embed(covs, means), means

    domains = [np.load(folder / f"{name}.npz")["covs"] for name in DOMAINS]
    seconds, embeddings = best(lambda: [run(covs) for covs in domains])
    for name, (vectors, means) in zip(DOMAINS, embeddings):
        np.save(folder / f"{name}-vectors.npy", vectors)
        np.save(folder / f"{name}-means.npy", means)
    return {"seconds": seconds}


def step(folder: Path) -> dict[str, Any]:
    """At the default scaling and settings. Also writes costs.npy, the cost matrices of the successive steps."""
    import ot
    import torch

    def distances(a: torch.Tensor, b: torch.Tensor) -> torch.Tensor:
        return (a * a).sum(1)[:, None] + (b * b).sum(1) - 2 * a @ b.T

    torch.set_num_threads(1)
    pooled = np.vstack([np.load(folder / f"{name}-vectors.npy") for name in DOMAINS])
    ys, yt = (np.load(folder / f"{name}.npz")["y"] for name in DOMAINS)
    known = np.flatnonzero(~np.isnan(yt))
    n, m, k, y = len(ys), len(yt), len(known), (np.r_[ys, yt[known]] - ys.mean()) / ys.std()
    xs, xt = (torch.tensor(x) for x in np.split(pooled / np.sqrt((pooled**2).sum(1).mean()), [n]))
    ks, kt = (torch.tensor(oracle.affinity(part, 1 / 18.4)) for part in (y[:n], y[n:]))
    start = np.linalg.svd(pooled, full_matrices=False)[2][:RANK].T.copy()
    u, first, second, costs, losses = [start, start], [0 * start, 0 * start], [0.0, 0.0], [], []
    began = time.perf_counter()
    for t in range(1, STEPS + 1):
        us, ut = (torch.tensor(point, requires_grad=True) for point in u)
        zs, zt = xs @ us, xt @ ut
        z, cost = torch.cat([zs, zt[torch.tensor(known)]]), distances(zs, zt)
        beta, intercept, *_ = oracle.predictor(z.detach().numpy(), y, 1.0, False)
        costs.append(cost.detach().numpy())
        plan = ot.emd(np.full(n, 1 / n), np.full(m, 1 / m), costs[-1], numItermax=10**8)
        loss = (((z @ torch.tensor(beta) + intercept - torch.tensor(y)) ** 2).sum()
                + (n + k) * (cost * torch.tensor(plan)).sum()
                + n * (distances(zs, zs) * ks).sum() + k * (distances(z[n:], z[n:]) * kt).sum()
                + 0.1 * (n + k) * torch.sqrt((RANK - ((us.T @ ut) ** 2).sum()).clamp(min=1e-12)))
        loss.backward()
        losses.append(loss.item() + beta @ beta)
        for i, point in enumerate((us, ut)):
            u[i], first[i], second[i] = oracle.adam_step(u[i], np.asarray(point.grad), first[i], second[i], t)
    seconds = (time.perf_counter() - began) / STEPS
    np.save(folder / "costs.npy", costs)
    return {"seconds": seconds, "losses": losses}


def predict(folder: Path) -> dict[str, Any]:
    """The whitened logarithms of the first target subject, with each mean's inverse root ready."""
    subject = np.load(folder / "target.npz")["covs"][0].copy()
    whiteners = oracle.apply(lambda values: values**-0.5, np.load(folder / "target-means.npy"))
    seconds, logs = best(lambda: oracle.apply(np.log, whiteners @ subject @ whiteners))
    return {"seconds": seconds, "logs": logs.ravel().tolist()}


if __name__ == "__main__":
    commands: dict[str, Callable[..., dict[str, Any]]] = dict(versions=versions, eigh=eigh, embed=embed, step=step, predict=predict)
    print(json.dumps(commands[sys.argv[1]](*map(Path, sys.argv[2:]))))
