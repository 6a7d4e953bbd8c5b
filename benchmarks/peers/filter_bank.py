"""Times MNE's filters with scikit-learn's OAS on channels × samples, and saves one covariance per band.

usage: filter_bank.py SAMPLES.npy RATE LOW-HIGH,... OUT.npy
"""
import json
import sys

import mne
import numpy as np
from sklearn.covariance import oas

from timing import best


def covariances(samples: np.ndarray, rate: float, bands: list[list[float]]) -> np.ndarray:
    return np.array([oas(mne.filter.filter_data(samples, rate, low, high, verbose="error").T)[0] for low, high in bands])


if __name__ == "__main__":
    signal, edges = np.load(sys.argv[1]), [[float(edge) for edge in band.split("-")] for band in sys.argv[3].split(",")]

    # Two rounds, so that a first one with its imports and cold memory never counts alone.
    rounds = [best(lambda: covariances(signal, float(sys.argv[2]), edges)) for _ in range(2)]
    np.save(sys.argv[4], rounds[0][1])
    print(json.dumps({"seconds": min(seconds for seconds, _ in rounds)}))
