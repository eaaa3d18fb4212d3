"""Calls libroadspot's rs_task_classify, which runs the same stages as `roadspot run`."""
import ctypes
import json
import os
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
BUILT = Path(__file__).resolve().parents[2] / "build" / "libroadspot.so"


@cache
def load() -> ctypes.CDLL:
    library = ctypes.CDLL(os.environ.get("ROADSPOT_LIBRARY", str(BUILT)))
    pointer, text, size = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_size_t
    signatures: dict[str, tuple[Any, list[Any]]] = {
        "rs_task_new": (pointer, [text]),
        "rs_task_free": (None, [pointer]),
        "rs_task_set": (ctypes.c_int, [pointer, text, text]),
        "rs_task_classify": (ctypes.c_int, [pointer, pointer, size, pointer, size, pointer]),
        "rs_task_error": (text, [pointer]),
        "rs_task_summary": (text, [pointer]),
    }
    for name, (result, arguments) in signatures.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def classify(segments: Floats, points: Floats, options: dict[str, object]) -> tuple[Floats, int]:
    """Returns each point's feature score, and the K of the last pass."""
    library = load()
    segments, points = np.ascontiguousarray(segments), np.ascontiguousarray(points)
    scores = np.empty(len(points))
    task = library.rs_task_new(b"run")
    if not task:
        raise MemoryError
    try:
        refused = any(library.rs_task_set(task, name.encode(), str(value).encode())
                      for name, value in options.items())
        if refused or library.rs_task_classify(task, segments.ctypes.data, len(segments),
                                               points.ctypes.data, len(points),
                                               scores.ctypes.data):
            raise RuntimeError(library.rs_task_error(task).decode())
        return scores, json.loads(library.rs_task_summary(task))["zone_results"][0]["k"]
    finally:
        library.rs_task_free(task)
