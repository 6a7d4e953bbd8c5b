"""An owned msa_model."""
from __future__ import annotations

import ctypes
import json
import weakref
from typing import Any

import numpy as np

from ._library import Domain, Doubles, ModelInfo, call, library


class Model:
    """Pickles as the bytes of a model file."""

    def __init__(self, function: str, *arguments: object) -> None:
        """Calls a function whose last parameter receives a new model."""
        self.handle = ctypes.c_void_p()
        call(function, *arguments, self.handle)
        weakref.finalize(self, library().msa_model_free, self.handle)
        info = ModelInfo()
        call("msa_describe", self.handle, info)
        self.outputs: int = info.outputs
        self.method: str = info.method.decode()
        self.classes = [name.decode() for name in info.classes[:info.outputs]] if info.classes else []
        self.report: dict[str, Any] = json.loads(info.report or "{}")

    def predict(self, domain: Domain, options: object) -> Doubles:
        outputs = np.empty((domain.samples, self.outputs))
        call("msa_predict", self.handle, domain, options, outputs.ctypes.data)
        return outputs

    def __reduce__(self) -> tuple[type[Model], tuple[str, bytes, int]]:
        start, size = ctypes.c_void_p(), ctypes.c_int64()
        call("msa_to_bytes", self.handle, start, size)
        return Model, ("msa_from_bytes", ctypes.string_at(start, size.value), size.value)
