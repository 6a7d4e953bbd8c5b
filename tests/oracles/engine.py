"""Writes small inputs and the oracle's answers for them, which the engine's tests compare against.

usage: /usr/bin/python3 tests/oracles/engine.py > tests/Msa.Native.Tests/Fixtures/oracle.json
"""
import json

import numpy as np
from scipy.linalg import expm, logm, sqrtm
from sklearn.kernel_ridge import KernelRidge
from sklearn.linear_model import LogisticRegression, Ridge

import oracle

BANDS, CHANNELS, LABELLED, RANK = 2, 7, 6, 5


def draw(random, count):
    y = random.uniform(20, 80, count)
    mixing = np.eye(CHANNELS) + 0.2 * random.normal(size=(BANDS, CHANNELS, CHANNELS))
    signals = random.normal(size=(count, BANDS, CHANNELS, 30))
    signals[:, :, 0] *= np.exp((y[:, None, None] - 50) / 40)
    mixed = mixing @ signals
    return np.round(mixed @ mixed.swapaxes(2, 3), 3), np.round(y, 2)


def answers():
    random = np.random.default_rng(0)
    (source, ys), (target, yt) = draw(random, 23), draw(random, 19)
    known = np.arange(len(yt)) < LABELLED
    xs, xt = oracle.embed(source), oracle.embed(target)
    start = np.linalg.svd(np.vstack([xs, xt]), full_matrices=False)[2][:RANK].T
    literal = dict(xs=xs, ys=ys, xt=xt, yt=np.where(known, yt, np.nan), gamma=30.0, rho=20.0, epsilon=0.5)
    history = oracle.fit(start, start, literal, 6)[2]
    size = np.sqrt((np.vstack([xs, xt]) ** 2).sum(1).mean())
    x, y = np.vstack([xs, xt[known]]) / size, np.append(ys, yt[known])
    softmax = LogisticRegression(C=0.5, multi_class="multinomial", solver="newton-cg", tol=1e-12).fit(x @ start, y // 20)
    bands = np.hsplit(np.vstack([xs, xt]), BANDS)
    kernel = sum(np.exp(-oracle.squared_distances(band, band) / 2 / (band**2).sum(1).mean()) for band in bands)
    # A large constant in the kernel frees the intercept.
    gaussian = KernelRidge(alpha=0.1, kernel="precomputed").fit(kernel[: len(y), : len(y)] + 1e6, y)
    a, b = source[0, 0], target[0, 0]
    return {
        "source": source, "target": target, "source_y": ys, "target_y": yt, "embedding": xt,
        "regression": oracle.predict(source, ys, target, np.where(known, yt, np.nan), 20, RANK),
        "unlabelled": oracle.predict(source, ys, target, yt * np.nan, 20, RANK),
        "two_classes": oracle.predict(source, np.sign(ys - 50), target, np.where(known, np.sign(yt - 50), np.nan), 20, RANK, logistic=True),
        "softmax_at_start": softmax.predict_proba(xt / size @ start),
        "literal_losses": [[step[term] for term in ("supervised", "transport", "similarity", "grassmann", "total")] for step in history],
        "ridge": Ridge(alpha=0.1).fit(x, y).predict(xt / size),
        "kernel_ridge": gaussian.predict(kernel[len(ys):, : len(y)] + 1e6),
        "log": logm(a), "sqrt": sqrtm(a), "exp": expm(a / 100),
        "distance": np.linalg.norm(np.log(np.linalg.eigvals(np.linalg.solve(a, b)))),
    }


if __name__ == "__main__":
    print("{\n" + ",\n".join(f'"{name}": {json.dumps(np.ravel(values).tolist())}' for name, values in answers().items()) + "\n}")
