"""Times what a user would run instead of the engine. Each command prints JSON and leaves its answers in FOLDER.

usage: baseline.py versions | eigh FOLDER | embed FOLDER | step FOLDER | predict FOLDER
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

STEPS = 40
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
    covs = [np.load(folder / f"{name}.npz")["covs"] for name in DOMAINS]
    seconds, embeddings = best(lambda: [oracle.embed(domain) for domain in covs])
    for name, (vectors, whiteners) in zip(DOMAINS, embeddings):
        np.save(folder / f"{name}-vectors.npy", vectors)
        np.save(folder / f"{name}-whiteners.npy", whiteners)
    return {"seconds": seconds}


def step(folder: Path) -> dict[str, Any]:
    """Also writes costs.npy, the cost matrices of the successive steps."""
    import torch

    def distances(a: torch.Tensor, b: torch.Tensor) -> torch.Tensor:
        return (a * a).sum(1)[:, None] + (b * b).sum(1) - 2 * a @ b.T

    torch.set_num_threads(1)
    vectors = [np.load(folder / f"{name}-vectors.npy") for name in DOMAINS]
    labels = [np.load(folder / f"{name}.npz")["y"] for name in DOMAINS]
    problem = oracle.Problem(vectors[0], labels[0], vectors[1], labels[1])
    xs, xt, y, known, ks, kt = map(torch.tensor, (problem.xs, problem.xt, problem.y, problem.known, *problem.kernels))
    n, k, costs, losses = len(xs), len(known), [], []
    start = time.perf_counter()
    for _ in range(STEPS):
        us, ut = (torch.tensor(basis.point, requires_grad=True) for basis in problem.bases)
        zs, zt = xs @ us, xt @ ut
        z, cost = torch.cat([zs, zt[known]]), distances(zs, zt)
        beta, intercept = oracle.ridge(z.detach().numpy(), problem.y)
        costs.append(cost.detach().numpy())
        loss = (((z @ torch.tensor(beta) + intercept - y) ** 2).sum()
                + (n + k) * (cost * torch.tensor(oracle.uniform_plan(costs[-1]))).sum()
                + n * (distances(zs, zs) * ks).sum() + k * (distances(z[n:], z[n:]) * kt).sum()
                + 0.1 * (n + k) * torch.sqrt((oracle.RANK - ((us.T @ ut) ** 2).sum()).clamp(min=1e-12)))
        loss.backward()
        losses.append(loss.item() + beta @ beta)
        for basis, point in zip(problem.bases, (us, ut)):
            basis.step(np.asarray(point.grad))
    seconds = (time.perf_counter() - start) / STEPS
    np.save(folder / "costs.npy", costs)
    return {"seconds": seconds, "losses": losses}


def predict(folder: Path) -> dict[str, Any]:
    """The whitened logarithms of the first target subject, with the whiteners ready."""
    subject, whiteners = np.load(folder / "target.npz")["covs"][0].copy(), np.load(folder / "target-whiteners.npy")
    seconds, logs = best(lambda: oracle.whitened_logs(subject, whiteners))
    return {"seconds": seconds, "vector": oracle.upper_triangles(logs).ravel().tolist()}


if __name__ == "__main__":
    commands: dict[str, Callable[..., dict[str, Any]]] = dict(versions=versions, eigh=eigh, embed=embed, step=step, predict=predict)
    print(json.dumps(commands[sys.argv[1]](*map(Path, sys.argv[2:]))))
