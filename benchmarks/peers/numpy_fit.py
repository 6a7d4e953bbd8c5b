"""The whole job as a short Python script, on the tests' NumPy oracle.

usage: numpy_fit.py SOURCE.npz TARGET.npz STEPS OUT.npy, with tests/oracles on PYTHONPATH
The target's y is NaN where a row is unlabelled. OUT gets one prediction per target row.
"""
import sys

import numpy as np

import oracle

if __name__ == "__main__":
    source, target = np.load(sys.argv[1]), np.load(sys.argv[2])
    np.save(sys.argv[4], oracle.predict(source["covs"], source["y"], target["covs"], target["y"], int(sys.argv[3])))
