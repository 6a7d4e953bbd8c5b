"""These tests run against the installed wheel. MSA_PROGRAM names the installed command line."""
import numpy as np
import pytest


@pytest.fixture(scope="session")
def data():
    """Three domains of 40 rows, each with its own mixing. The label is the first source's log power; the last 30 are hidden."""
    random = np.random.default_rng(0)
    powers = random.normal(size=(120, 2, 5))
    powers[:, 1, 0] = powers[:, 0, 0]
    mixing = np.repeat(np.eye(5) + 0.1 * random.normal(size=(3, 2, 5, 5)), 40, axis=0)
    X = np.einsum("nbij,nbj,nbkj->nbik", mixing, np.exp(powers), mixing)
    return np.ascontiguousarray(X), powers[:, 0, 0], np.repeat(["a", "b", "target"], 40), np.arange(120) < 90
