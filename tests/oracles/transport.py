"""Writes POT's optimal costs for the problems that TransportProblem.cs rebuilds from the same seeds.

usage: /usr/bin/python3 tests/oracles/transport.py > tests/Msa.Native.Tests/Fixtures/transport-pot.tsv
"""
import numpy as np
import ot

MASK = 2**64 - 1
SHAPES = [(1, 1), (1, 9), (9, 1), (2, 2), (7, 7), (15, 16), (17, 33), (40, 40), (64, 31), (5, 960), (130, 130)]
COSTS = ["Uniform", "Ties", "Plane", "Space", "Negative", "Shifted", "Tiny", "Huge", "Forbidden"]
WEIGHTS = ["Uniform", "Random", "Zeros"]


def mix(z: int) -> int:
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & MASK
    z = (z ^ z >> 27) * 0x94D049BB133111EB & MASK
    return z ^ z >> 31


class SeededRandom:
    """The engine's SplitMix64, on stream 0."""

    def __init__(self, seed: int) -> None:
        self.state = mix(seed) ^ (mix(MASK) << 17 & MASK | mix(MASK) >> 47)

    def uniform(self, *shape: int) -> np.ndarray:
        values = []
        for _ in range(int(np.prod(shape))):
            self.state = self.state + 0x9E3779B97F4A7C15 & MASK
            values.append((mix(self.state) >> 11) / 2**53)
        return np.reshape(values, shape)


def weights(random: SeededRandom, count: int, kind: str) -> np.ndarray:
    if kind == "Uniform":
        return np.full(count, 1 / count)
    values = random.uniform(count)
    if kind == "Zeros":
        values[1:][values[1:] < 0.3] = 0
    return values / values.sum()


def optimum(seed: int, n: int, m: int, cost_kind: str, weight_kind: str) -> float:
    """POT fails on extreme costs, so it gets an equivalent tame problem and its answer is mapped back."""
    random = SeededRandom(seed)
    a, b = weights(random, n, weight_kind), weights(random, m, weight_kind)
    if cost_kind in ("Plane", "Space"):
        dimension = 2 if cost_kind == "Plane" else 30
        costs = ((random.uniform(n, 1, dimension) - random.uniform(1, m, dimension)) ** 2).sum(2)
    else:
        costs = random.uniform(n, m)
    if cost_kind == "Ties":
        costs = np.floor(4 * costs) * 0.1
    if cost_kind == "Forbidden":
        costs = np.where(costs > 0.7, 1000, costs)
    plan = ot.emd(a, b, costs, numItermax=10**8)
    if cost_kind == "Forbidden":
        return float((plan * np.where(costs > 1, 1e32, costs))[plan > 1e-14].sum())
    scale, shift = {"Negative": (1, -2), "Shifted": (1, 1e6), "Tiny": (1e-14, 0), "Huge": (1e32, 0)}.get(cost_kind, (1, 0))
    return float((plan * costs).sum() * scale + shift)


if __name__ == "__main__":
    print("seed\tsources\ttargets\tcosts\tweights\toptimum")
    cases = [(*shape, costs, kind) for shape in SHAPES for costs in COSTS for kind in WEIGHTS]
    for seed, case in enumerate(cases):
        print(seed, *case, f"{optimum(seed, *case):.15g}", sep="\t")
