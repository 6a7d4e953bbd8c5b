"""Saves one small data set in every form that Msa.Native reads, with NumPy, SciPy, h5py, MNE and pandas.

usage: file_forms.py FOLDER
forms.json lists each form with the options it needs. Folders are zipped to keep the file count down.
The entries are whole numbers, so every type holds them exactly. Forms named "one_*" hold the first band alone.
"""
import json
import struct
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any, Callable

import h5py
import mne
import numpy as np
import pandas as pd
from scipy.io import savemat
from scipy.sparse import csc_matrix

SAMPLES, BANDS, CHANNELS = 14, 2, ["C3", "Cz", "C4"]
IDS = [f"sub-{i + 1:02}" for i in range(SAMPLES)]
TABLE = ["--labels", "participants.tsv", "--label-column", "age"]


def draw(seed: int) -> tuple[Any, Any]:
    random = np.random.default_rng(seed)
    signals = random.integers(-9, 10, size=(SAMPLES, BANDS, len(CHANNELS), 12))
    return (signals @ signals.swapaxes(2, 3)).astype(float), random.permutation(60)[:SAMPLES] + 18.0


def cell(items: Any, shape: Any = -1) -> Any:
    result = np.empty(len(items), dtype=object)
    for i, item in enumerate(items):
        result[i] = item
    return result.reshape(shape)


def save_npy(path: Path, array: Any, version: tuple[int, int]) -> None:
    with path.open("wb") as file:
        np.lib.format.write_array(file, array, version)


def save_zip64(path: Path, arrays: dict[str, Any]) -> None:
    """With the limit lowered, every size and offset goes into the zip64 records."""
    limit = zipfile.ZIP64_LIMIT
    setattr(zipfile, "ZIP64_LIMIT", 1)
    np.savez(path, **arrays)
    setattr(zipfile, "ZIP64_LIMIT", limit)


def save_big_endian_mat(path: Path, arrays: dict[str, Any]) -> None:
    def element(kind: int, data: bytes) -> bytes:
        return struct.pack(">II", kind, len(data)) + data + bytes(-len(data) % 8)

    variables = [element(14, element(6, struct.pack(">II", 6, 0)) + element(5, np.array(a.shape, ">i4").tobytes())
                         + element(1, name.encode()) + element(9, a.astype(">f8").tobytes("F")))
                 for name, a in arrays.items()]
    path.write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI" + b"".join(variables))


def save_mat73(path: Path, variables: dict[str, Any]) -> None:
    """MATLAB's layout: sizes reversed, text as 16-bit codes, cells as references."""
    def put(group: Any, name: str, value: Any) -> Any:
        if isinstance(value, dict):
            item, kind = group.create_group(name), "struct"
            for field, inner in value.items():
                put(item, field, inner)
        elif isinstance(value, list):
            store = group.file.require_group("#refs#")
            references = [[put(store, f"{name}{i}", inner).ref for i, inner in enumerate(value)]]
            item, kind = group.create_dataset(name, data=references, dtype=h5py.ref_dtype), "cell"
        elif isinstance(value, str):
            item, kind = group.create_dataset(name, data=[[ord(c)] for c in value], dtype="u2"), "char"
        else:
            packing = "gzip" if value.size > 100 else None
            item, kind = group.create_dataset(name, data=np.atleast_2d(value).T, compression=packing), "double"
        item.attrs["MATLAB_class"] = np.bytes_(kind)
        return item

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
    with path.open("r+b") as header:
        header.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def save_hdf5(path: Path, datasets: dict[str, Any], version: str = "earliest", **packing: Any) -> None:
    with h5py.File(path, "w", libver=version) as file:
        for name, value in datasets.items():
            file.create_dataset(name, data=value, **(packing if np.ndim(value) > 1 else {}))


def save_folder(path: Path, name: str, save: Callable[[Path, int], Any]) -> None:
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for i in range(SAMPLES):
            file = Path(folder, name.format(id=IDS[i], number=i + 1))
            save(file, i)
            archive.write(file, file.name)


def main(out: Path) -> None:
    covs, age = draw(0)
    target, target_age = draw(1)
    target_age[5:] = np.nan
    one, turn = covs[:, 0], [2, 0, 1]
    turned, turned_names = covs[..., turn, :][..., turn], [CHANNELS[i] for i in turn]
    skew = np.triu(np.ones((3, 3)), 1) - np.tril(np.ones((3, 3)), -1)
    for prefix, bands in ("", slice(None)), ("one_", 0):
        np.savez(out / f"{prefix}clean.npz", covs=covs[:, bands], y=age, channels=CHANNELS)
        np.savez(out / f"{prefix}target.npz", covs=target[:, bands], y=target_age, channels=CHANNELS)
    table = pd.DataFrame({"participant_id": IDS, "sex": ["F", "M"] * 7, "age": age.astype(int)})
    table[::-1].to_csv(out / "participants.tsv", sep="\t", index=False)
    table[["age"]].to_csv(out / "ages.csv", index=False)
    by_row = ["--source-labels", "ages.csv"]
    forms: dict[str, list[str]] = {}

    def form(name: str, *options: str) -> Path:
        forms[name] = list(options)
        return out / name

    save_npy(form("version1.npy", *by_row), covs, (1, 0))
    save_npy(form("version2_fortran.npy", *by_row), np.asfortranarray(covs), (2, 0))
    save_npy(form("version3_big_float32.npy", *by_row), covs.astype(">f4"), (3, 0))
    np.savez_compressed(form("compressed_int16.npz"), covs=covs.astype("i2"), y=age.astype("u1")[:, None])
    save_zip64(form("zip64.npz"), {"covs": covs, "y": age[None]})
    np.savez(form("bands_first.npz"), X=covs.swapaxes(0, 1), age=age, freqs=[10.0, 20.0], mean=covs[0, 0])
    np.savez(form("bands_last.npz"), covs=np.moveaxis(covs, 1, 3), y=age.astype(str))
    np.savez(form("complex.npz", "--real-part"), csd=covs + 1j * skew, labels=age)
    np.savez(form("channels_turned.npz"), covs=turned, y=age, ch_names=turned_names)
    np.savez(form("two_stacks.npz", "--variable", "rest"), rest=covs, task=target, y=age)
    np.savez(form("with_ids.npz", *TABLE), covs=covs, ids=np.arange(1, SAMPLES + 1))
    savemat(form("ppbn.mat"), {"C": covs.transpose(2, 3, 1, 0), "age": age})
    savemat(form("ppnb_compressed.mat"), {"C": covs.transpose(2, 3, 0, 1).astype("f4"), "y": age}, do_compression=True)
    savemat(form("one_ppn.mat"), {"C": one.transpose(1, 2, 0), "y": age}, oned_as="column")
    savemat(form("cell_in_struct.mat"), {"data": {"cov": cell(list(covs.reshape(-1, 3, 3)), (SAMPLES, BANDS)), "y": age}})
    subjects = np.array([(i, c.transpose(1, 2, 0), a) for i, c, a in zip(IDS, covs, age)], [(f, "O") for f in ("id", "cov", "age")])
    savemat(form("struct_array.mat"), {"subjects": subjects}, do_compression=True)
    savemat(form("fieldtrip.mat", "--real-part", "--label-column", "trialinfo"), {"freq": {
        "label": cell(turned_names, (3, 1)), "dimord": "rpt_chan_chan_freq", "freq": [10.0, 20.0],
        "crsspctrm": np.moveaxis(turned + 1j * skew, 1, 3), "trialinfo": age[:, None], "cumtapcnt": np.ones((SAMPLES, 1))}})
    save_big_endian_mat(form("big_endian.mat"), {"C": covs.transpose(2, 3, 1, 0), "y": age[None]})
    save_mat73(form("v73.mat"), {"C": covs.transpose(2, 3, 1, 0), "y": age})
    save_mat73(form("v73_cells.mat", *TABLE), {"data": {"cov": [c.transpose(1, 2, 0) for c in turned], "ids": IDS, "label": turned_names}})
    save_hdf5(form("plain.h5", *TABLE), {"study/covs": covs, "study/ids": IDS, "channels": np.array(CHANNELS, "S")})
    save_hdf5(form("latest_gzip.h5", "--real-part"), {"C": (covs + 1j * skew).astype("c8"), "y": age.astype("i4"), "labelled": age > 0},
              "latest", compression="gzip", shuffle=True, chunks=(4, 1, 3, 3))
    save_hdf5(form("groups.h5", "--variable", "*/cov", *TABLE), {f"{i}/cov": c for i, c in zip(IDS, covs)})
    save_folder(form("npy.zip", *TABLE), "{id}_task-rest_cov.npy", lambda path, i: np.save(path, covs[i]))
    save_folder(form("mat.zip"), "s{number}.mat", lambda path, i: savemat(path, {"Mcr": covs[i].transpose(1, 2, 0), "age": age[i]}))
    save_folder(form("one_csv.zip", *TABLE), "{number}.csv", lambda path, i: np.savetxt(path, one[i], delimiter=","))
    save_folder(form("one_txt.zip", *by_row), "s{number}.txt", lambda path, i: np.savetxt(path, one[i], header="covariance"))
    save_folder(form("one_pandas.zip", *TABLE), "{id}.csv", lambda path, i: pd.DataFrame(one[i]).to_csv(path, index=i % 2 == 0))
    save_folder(form("one_named.zip", *TABLE), "{id}.csv", lambda path, i: pd.DataFrame(
        *((one[i], CHANNELS, CHANNELS) if i % 2 else (turned[i, 0], turned_names, turned_names))).to_csv(path, sep=";", decimal=","))
    save_folder(form("one_fif.zip", *TABLE), "{id}-cov.fif", lambda path, i: mne.Covariance(one[i], CHANNELS, [], [], 11).save(path))
    (out / "forms.json").write_text("{\n" + ",\n".join(f'  "{name}": {json.dumps(o)}' for name, o in forms.items()) + "\n}\n")

    np.savez(out / "refused_objects.npz", covs=cell(list(one)), y=age)
    savemat(out / "other_classes.mat", {
        "covs": covs[:2, 0], "sparse": csc_matrix(np.tril(one[0]) * (1 + 2j)), "mask": age > 40, "rows": np.array(["left", "up"]),
        "ragged": cell([age[:2], "text", np.empty(0), {"inner": 1}])})


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    main(Path(sys.argv[1]))
