"""Rewrites source.npz and target.npz in the raw layout that the C example reads."""
import numpy as np

for name in ("source", "target"):
    data = np.load(f"{name}.npz")
    labels = np.where(data["labelled"], data["y"], np.nan) if "labelled" in data else data["y"]
    with open(f"{name}.bin", "wb") as file:
        for array in (np.array(data["covs"].shape[:3], np.int64), data["covs"], labels):
            file.write(array.tobytes())
