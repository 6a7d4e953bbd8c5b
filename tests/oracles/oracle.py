"""The method in plain NumPy, written for clarity: the right answers for tests.

Needs Debian's python3-numpy, python3-scipy and python3-pot. docs/methods.md has the formulas.
"""
from typing import Any, Callable, Optional

import numpy as np
import ot
from scipy.optimize import minimize

Array = Any


def apply(function: Callable[[Array], Array], matrices: Array) -> Array:
    """Applies a scalar function to the eigenvalues of each symmetric matrix."""
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * function(values)[..., None, :]) @ np.swapaxes(vectors, -1, -2)


def whitened_logs(matrices: Array, reference: Array) -> Array:
    inverse_root = apply(lambda v: v**-0.5, reference)
    return apply(np.log, inverse_root @ matrices @ inverse_root)


def mean(matrices: Array, tolerance: float = 1e-10, limit: int = 500) -> tuple[Array, int]:
    """The Riemannian mean of (n, p, p) by gradient descent, and the number of passes it took."""
    current, step, last = matrices.mean(0), 1.0, np.inf
    for passes in range(1, limit + 1):
        gradient = whitened_logs(matrices, current).mean(0)
        norm = float(np.linalg.norm(gradient))
        if norm <= tolerance:
            return current, passes
        step, last = step if norm < last else step / 2, norm
        root = apply(np.sqrt, current)
        current = root @ apply(np.exp, step * gradient) @ root
    raise ArithmeticError(f"the mean's gradient norm is {norm:.1e} after {limit} passes")


def embed(covs: Array, references: Optional[list[Array]] = None, tolerance: float = 1e-10) -> Array:
    """(n, bands, p, p) -> (n, bands * p(p+1)/2), at each band's own mean unless references are given."""
    covs = np.asarray(covs, float)
    rows, columns = np.triu_indices(covs.shape[-1])
    weights = np.where(rows == columns, 1, np.sqrt(2))
    bands = np.swapaxes(covs, 0, 1)
    if references is None:
        references = [mean(band, tolerance)[0] for band in bands]
    return np.hstack([whitened_logs(b, r)[:, rows, columns] * weights for b, r in zip(bands, references)])


def squared_distances(a: Array, b: Array) -> Array:
    return np.maximum((a**2).sum(1)[:, None] + (b**2).sum(1) - 2 * a @ b.T, 0)


def affinity(y: Array, bandwidth: Optional[float]) -> Array:
    """K(y): Gaussian for a regression, the same-class indicator where bandwidth is None."""
    gaps = y[:, None] - y
    kernel = (gaps == 0).astype(float) if bandwidth is None else np.exp(-0.5 * (gaps / bandwidth) ** 2)
    return kernel / kernel.sum()


def predictor(z: Array, y: Array, epsilon: float, logistic: bool) -> tuple[Array, float, float, Array]:
    """The minimiser (beta, intercept) of the supervised loss, that loss, and its derivative in each score."""
    def risk(scores: Array) -> tuple[float, Array]:
        if logistic:
            return np.logaddexp(0, -y * scores).sum(), -y * np.exp(-np.logaddexp(0, y * scores))
        return ((scores - y) ** 2).sum(), 2 * (scores - y)

    def objective(w: Array) -> tuple[float, Array]:
        value, slope = risk(z @ w[:-1] + w[-1])
        return value + epsilon * w[:-1] @ w[:-1], np.append(z.T @ slope + 2 * epsilon * w[:-1], slope.sum())

    if logistic:
        w = minimize(objective, np.zeros(z.shape[1] + 1), jac=True, method="BFGS", options={"gtol": 1e-11}).x
    else:
        centred = z - z.mean(0)
        beta = np.linalg.solve(centred.T @ centred + epsilon * np.eye(z.shape[1]), centred.T @ y)
        w = np.append(beta, y.mean() - z.mean(0) @ beta)
    return w[:-1], w[-1], objective(w)[0], risk(z @ w[:-1] + w[-1])[1]


def evaluate(us: Array, ut: Array, xs: Array, ys: Array, xt: Array, yt: Array, gamma: float, rho: float, epsilon: float,
             bandwidth: Optional[float] = 1.0) -> tuple[dict[str, float], tuple[Array, Array], Array, float, Array]:
    """The reduced loss at (us, ut), term by term, with its Euclidean gradients.

    yt holds NaN where a target is unlabelled. bandwidth=None means labels in {-1, 1} and the logistic loss.
    """
    known = ~np.isnan(yt)
    n, m, labelled = len(xs), len(xt), len(xs) + known.sum()
    zs, zt = xs @ us, xt @ ut
    beta, intercept, supervised, slope = predictor(
        np.vstack([zs, zt[known]]), np.append(ys, yt[known]), epsilon, bandwidth is None)
    costs = squared_distances(zs, zt)
    plan = ot.emd(np.full(n, 1 / n), np.full(m, 1 / m), costs, numItermax=10**8)
    dzs = np.outer(slope[:n], beta) + 2 * gamma * (zs / n - plan @ zt)
    dzt = 2 * gamma * (zt / m - plan.T @ zs)
    dzt[known] += np.outer(slope[n:], beta)

    similarity = 0.0
    for z, y, dz, rows in (zs, ys, dzs, slice(None)), (zt[known], yt[known], dzt, known):
        if len(y):
            kernel = affinity(y, bandwidth) * len(y) / labelled
            similarity += (kernel * squared_distances(z, z)).sum()
            dz[rows] += 4 * gamma * (kernel.sum(1)[:, None] * z - kernel @ z)

    overlap = us.T @ ut
    grassmann = np.linalg.norm(ut - us @ overlap)  # sqrt(q - |Us'Ut|^2), without the cancellation
    pull = rho / grassmann if grassmann > 1e-7 else 0.0
    terms = dict(supervised=supervised, transport=(plan * costs).sum(), similarity=similarity, grassmann=grassmann)
    terms["total"] = supervised + gamma * (terms["transport"] + similarity) + rho * grassmann
    gradients = xs.T @ dzs - pull * ut @ overlap.T, xt.T @ dzt - pull * us @ overlap
    return terms, gradients, beta, intercept, plan


def tangent(u: Array, v: Array) -> Array:
    product = u.T @ v
    return v - u @ (product + product.T) / 2


def retract(u: Array) -> Array:
    q, r = np.linalg.qr(u)
    return q * np.where(np.diag(r) < 0, -1, 1)


def adam_step(u: Array, gradient: Array, first: Array, second: float, t: int, rate: float = 0.05) -> tuple[Array, Array, float]:
    """Step t (from 1) of Riemannian Adam. Returns the new point and both moments."""
    gradient = tangent(u, gradient)
    first = 0.9 * first + 0.1 * gradient
    second = 0.999 * second + 0.001 * (gradient**2).sum()
    u = retract(u - rate * first / (1 - 0.9**t) / (np.sqrt(second / (1 - 0.999**t)) + 1e-8))
    return u, tangent(u, first), second


def fit(us: Array, ut: Array, problem: dict[str, Any], steps: int, rate: float = 0.05) -> tuple[Array, Array, list[dict[str, float]]]:
    """The alternating optimisation from (us, ut). problem holds the other arguments of evaluate."""
    u, first, second, history = [us, ut], [0 * us, 0 * ut], [0.0, 0.0], []
    for t in range(1, steps + 1):
        terms, gradients, *_ = evaluate(*u, **problem)
        history.append(terms)
        for i in 0, 1:
            u[i], first[i], second[i] = adam_step(u[i], gradients[i], first[i], second[i], t, rate)
    return u[0], u[1], history


def predict(source_covs: Array, ys: Array, target_covs: Array, yt: Array, steps: int, rank: int = 30, gamma: float = 1.0,
            rho: float = 0.1, epsilon: float = 1.0, logistic: bool = False) -> Array:
    """The whole job with the default scaling and start: what `msa fit --method msa --steps N` returns.

    A regression gives predictions in the labels' units; with logistic=True, the probability of class +1.
    """
    xs, xt = embed(source_covs), embed(target_covs)
    pooled = np.vstack([xs, xt])
    size, labelled = np.sqrt((pooled**2).sum(1).mean()), len(xs) + (~np.isnan(yt)).sum()
    centre, spread = (0, 1) if logistic else (ys.mean(), ys.std())
    problem = dict(xs=xs / size, ys=(ys - centre) / spread, xt=xt / size, yt=(yt - centre) / spread, epsilon=epsilon,
                   gamma=gamma * labelled, rho=rho * labelled, bandwidth=None if logistic else 1 / 18.4)
    start = np.linalg.svd(pooled, full_matrices=False)[2][:rank].T
    us, ut, _ = fit(start, start, problem, steps)
    _, _, beta, intercept, _ = evaluate(us, ut, **problem)
    scores = problem["xt"] @ ut @ beta + intercept
    return 1 / (1 + np.exp(-scores)) if logistic else scores * spread + centre
