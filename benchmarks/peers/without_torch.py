"""Runs a script as if PyTorch were not installed. POT imports it wherever it finds it, which takes seconds.

usage: without_torch.py SCRIPT [ARGUMENT ...]
"""
import runpy
import sys

if __name__ == "__main__":
    sys.modules["torch"] = None  # type: ignore[assignment]
    del sys.argv[0]
    runpy.run_path(sys.argv[0], run_name="__main__")
