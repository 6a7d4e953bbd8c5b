"""MSA for a regression in plain NumPy and POT: the script that a user would otherwise write.

usage: oracle.py SOURCE.npz TARGET.npz STEPS OUT.npy
The target's y is NaN where a row is unlabelled. OUT gets one prediction per target row.
"""
import sys
from typing import Callable

import numpy as np
import ot

RANK = 30
BANDWIDTH = 1 / 18.4


def apply(function: Callable[[np.ndarray], np.ndarray], matrices: np.ndarray) -> np.ndarray:
    """Applies a scalar function to the eigenvalues of each symmetric matrix."""
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * function(values)[..., None, :]) @ np.swapaxes(vectors, -1, -2)


def inverse_root(matrices: np.ndarray) -> np.ndarray:
    return apply(lambda values: values**-0.5, matrices)


def whitened_logs(matrices: np.ndarray, whitener: np.ndarray) -> np.ndarray:
    return apply(np.log, whitener @ matrices @ whitener)


def mean(matrices: np.ndarray, tolerance: float, limit: int = 500) -> np.ndarray:
    """The Riemannian mean of (n, p, p) by gradient descent, which is pyRiemann's method."""
    current, step, last = matrices.mean(0), 1.0, np.inf
    for _ in range(limit):
        gradient = whitened_logs(matrices, inverse_root(current)).mean(0)
        norm = float(np.linalg.norm(gradient))
        if norm <= tolerance:
            return current
        step, last = step if norm < last else step / 2, norm
        root = apply(np.sqrt, current)
        current = root @ apply(np.exp, step * gradient) @ root
    raise ArithmeticError(f"the mean's gradient norm is {last:.1e} after {limit} passes")


def upper_triangles(logs: np.ndarray) -> np.ndarray:
    rows, columns = np.triu_indices(logs.shape[-1])
    return logs[..., rows, columns] * np.where(rows == columns, 1, np.sqrt(2))


def embed(covs: np.ndarray, tolerance: float = 1e-8) -> tuple[np.ndarray, np.ndarray]:
    """(n, bands, p, p) -> the vectors (n, bands * p(p+1)/2) at each band's own mean, and each mean's inverse root."""
    bands = np.swapaxes(covs, 0, 1)
    whiteners = np.array([inverse_root(mean(band, tolerance)) for band in bands])
    return np.hstack([upper_triangles(whitened_logs(band, w)) for band, w in zip(bands, whiteners)]), whiteners


def affinity(y: np.ndarray) -> np.ndarray:
    kernel = np.exp(-0.5 * ((y[:, None] - y) / BANDWIDTH) ** 2)
    return kernel / kernel.sum()


def ridge(z: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, float]:
    centred = z - z.mean(0)
    beta = np.linalg.solve(centred.T @ centred + np.eye(z.shape[1]), centred.T @ y)
    return beta, y.mean() - z.mean(0) @ beta


def uniform_plan(costs: np.ndarray) -> np.ndarray:
    n, m = costs.shape
    return ot.emd(np.full(n, 1 / n), np.full(m, 1 / m), costs, numItermax=10**8)


class Adam:
    """Riemannian Adam on one Stiefel matrix, with a scalar second moment and the QR retraction."""

    def __init__(self, start: np.ndarray) -> None:
        self.point, self.first, self.second, self.steps = start, 0 * start, 0.0, 0

    def tangent(self, direction: np.ndarray) -> np.ndarray:
        product = self.point.T @ direction
        return direction - self.point @ (product + product.T) / 2

    def step(self, gradient: np.ndarray, rate: float = 0.05) -> None:
        self.steps += 1
        gradient = self.tangent(gradient)
        first = 0.9 * self.first + 0.1 * gradient
        self.second = 0.999 * self.second + 0.001 * (gradient**2).sum()
        size = np.sqrt(self.second / (1 - 0.999**self.steps)) + 1e-8
        q, r = np.linalg.qr(self.point - rate * first / (1 - 0.9**self.steps) / size)
        self.point = q * np.where(np.diag(r) < 0, -1, 1)
        self.first = self.tangent(first)


class Problem:
    """Embeddings and labels with the default scaling, and both bases at their principal start."""

    def __init__(self, xs: np.ndarray, ys: np.ndarray, xt: np.ndarray, yt: np.ndarray) -> None:
        pooled = np.vstack([xs, xt])
        size = np.sqrt((pooled**2).sum(1).mean())
        self.xs, self.xt, self.known = xs / size, xt / size, np.flatnonzero(~np.isnan(yt))
        self.y = (np.r_[ys, yt[self.known]] - ys.mean()) / ys.std()
        self.kernels = affinity(self.y[:len(ys)]), affinity(self.y[len(ys):])
        start = np.linalg.svd(pooled, full_matrices=False)[2][:RANK].T.copy()
        self.bases = Adam(start), Adam(start)

    def projections(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Of the source, the target and the labelled rows."""
        zs, zt = self.xs @ self.bases[0].point, self.xt @ self.bases[1].point
        return zs, zt, np.vstack([zs, zt[self.known]])

    def step(self) -> None:
        """One step with analytic gradients, at gamma = 1, rho = 0.1 and epsilon = 1."""
        (us, ut), (zs, zt, z) = (basis.point for basis in self.bases), self.projections()
        n, m, labelled = len(zs), len(zt), len(z)
        beta, intercept = ridge(z, self.y)
        dz = np.outer(2 * (z @ beta + intercept - self.y), beta)
        for rows, kernel in zip((slice(n), slice(n, None)), self.kernels):
            dz[rows] += 4 * len(kernel) * (kernel.sum(1)[:, None] * z[rows] - kernel @ z[rows])
        plan = uniform_plan(ot.dist(zs, zt))
        dzs, dzt = dz[:n] + 2 * labelled * (zs / n - plan @ zt), 2 * labelled * (zt / m - plan.T @ zs)
        dzt[self.known] += dz[n:]
        overlap = us.T @ ut
        distance = np.linalg.norm(ut - us @ overlap)
        pull = 0.1 * labelled / distance if distance > 1e-7 else 0.0
        self.bases[0].step(self.xs.T @ dzs - pull * ut @ overlap.T)
        self.bases[1].step(self.xt.T @ dzt - pull * us @ overlap)


def predict(source_covs: np.ndarray, ys: np.ndarray, target_covs: np.ndarray, yt: np.ndarray, steps: int) -> np.ndarray:
    """What `msa fit --method msa --steps N` predicts."""
    problem = Problem(embed(source_covs)[0], ys, embed(target_covs)[0], yt)
    for _ in range(steps):
        problem.step()
    _, zt, z = problem.projections()
    beta, intercept = ridge(z, problem.y)
    return (zt @ beta + intercept) * ys.std() + ys.mean()


if __name__ == "__main__":
    source, target = np.load(sys.argv[1]), np.load(sys.argv[2])
    np.save(sys.argv[4], predict(source["covs"], source["y"], target["covs"], target["y"], int(sys.argv[3])))
