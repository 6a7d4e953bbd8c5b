"""Writes what MNE, SciPy and scikit-learn make of the signal that SyntheticSignal.cs rebuilds.

usage: /usr/bin/python3 tests/oracles/signals.py > tests/Msa.Native.Signals.Tests/Fixtures/oracles.json
"""
import json

import mne
import numpy as np
from mne.channels.interpolation import _make_interpolation_matrix
from scipy import signal
from sklearn import covariance

RATE = 200.0
CHANNELS = 9
STEP = 211  # Only every so many values of a long result are kept, with its ends.


def noise(rows: int) -> np.ndarray:
    """Rows × channels of uniform noise from a congruential generator, with neighbours mixed and an offset per channel."""
    state, values = 1, []
    for _ in range(rows * CHANNELS):
        state = state * 48271 % 2147483647
        values.append(state / 2147483647 - 0.5)
    white = np.reshape(values, (rows, CHANNELS))
    return 1e-5 * (white + 0.7 * np.roll(white, 1, axis=1) + np.arange(CHANNELS))


def thin(rows: np.ndarray) -> dict:
    flat = rows.ravel()
    return {"rows": len(rows), "values": [*flat[::STEP], flat[-1]]}


def fir(x: np.ndarray, low: float, high: float | None) -> np.ndarray:
    return mne.filter.filter_data(x.T.copy(), RATE, low or None, high, verbose="error").T


def butterworth(x: np.ndarray, low: float, high: float | None) -> np.ndarray:
    edges, kind = ([low, high], "bandpass") if low and high else (low, "highpass") if low else (high, "lowpass")
    return signal.sosfilt(signal.butter(4, edges, kind, fs=RATE, output="sos"), x - x[0], axis=0)


def resample(x: np.ndarray, up: int, down: int) -> np.ndarray:
    return signal.resample_poly(x - x.mean(0), up, down, padtype="antireflect") + x.mean(0)


def estimates(x: np.ndarray) -> dict:
    matrices = {"Oas": covariance.oas(x)[0], "LedoitWolf": covariance.ledoit_wolf(x)[0], "Sample": covariance.empirical_covariance(x)}
    return {name: matrix.ravel().tolist() for name, matrix in matrices.items()}


def electrodes(count: int) -> np.ndarray:
    height, turn = 1 - (np.arange(count) + 0.5) / count, 2.4 * np.arange(count)
    return np.c_[np.sqrt(1 - height**2) * np.cos(turn), np.sqrt(1 - height**2) * np.sin(turn), height]


def main() -> None:
    mne.set_log_level("error")
    bands = [(0.1, 1), (1, 4), (8, 15), (35, 49), (0, 30), (2, None), (60, 95)]
    x, cap = noise(3000), electrodes(20)
    result = {
        "fir": [dict(low=low, high=high, length=rows, **thin(fir(x[:rows], low, high))) for low, high in bands for rows in (3000, 150)],
        "causal": [dict(low=low, high=high, **thin(butterworth(x[:1000], low, high))) for low, high in bands],
        "resample": [dict(up=up, down=down, **thin(resample(x[:1001], up, down))) for up, down in [(1, 5), (25, 32), (3, 2)]],
        "estimates": [dict(length=rows, **estimates(x[:rows])) for rows in (5, 49, 3000)],
        "chain": [estimates(fir(x, low, high)[:2800])["Oas"] for low, high in [(1, 4), (8, 15)]],
        "splines": _make_interpolation_matrix(np.delete(cap, [3, 11], axis=0), cap[[3, 11]]).ravel().tolist(),
    }
    print(json.dumps(result, separators=(",", ":")))


if __name__ == "__main__":
    main()
