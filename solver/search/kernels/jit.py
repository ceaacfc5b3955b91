"""Decorators that compile kernels with Numba and cache them on disk, or run them as Python if NUMBA_DISABLE_JIT=1.

This is the only module that imports Numba or llvmlite. It relies on private parts of both, and
tests/search/kernels/test_jit.py has a test for each.
"""

import functools
import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
import platformdirs
from llvmlite.binding import get_host_cpu_name
from numba import types

F = TypeVar("F", bound=Callable[..., Any])

_config: Any = numba.config
IS_COMPILED = not _config.DISABLE_JIT
# Without Numba's runtime (_nrt) a call does not count references to each array that it is handed.
# Leaving out the wrappers for callers in C, and where possible in Python, saves compiling them.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _cache_folder(kernels: Path) -> Path:
    """Name it after all that the machine code depends on, since Numba misses a change in a kernel that is called."""
    setting = f"{numba.__version__} {IS_COMPILED} {sys.version} {get_host_cpu_name()} {kernels}"
    digest = hashlib.sha256(setting.encode())
    for path in sorted(kernels.rglob("*.py")):
        digest.update(path.read_bytes() + str(path.stat().st_mtime).encode())
    beside_code = kernels / "__pycache__" if os.access(kernels, os.W_OK) else None
    root = os.environ.get("NUMBA_CACHE_DIR") or beside_code or platformdirs.user_cache_dir("kerbline")
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


CACHE_FOLDER = _cache_folder(Path(__file__).parent)


def record(**fields: str) -> np.dtype:
    """The type of an array's elements, with fields that kernels read as attributes."""
    return np.dtype(list(fields.items()), align=True)


def entry(function: F) -> F:
    """Mark a kernel that Python may call, as the tests do each move. It is cached on disk, with all that it calls."""
    if not IS_COMPILED:
        return _interpreted(function)
    usual, _config.CACHE_DIR = _config.CACHE_DIR, str(CACHE_FOLDER)
    try:
        return _compiled(function, cache=True)
    finally:
        _config.CACHE_DIR = usual


def inner(function: F) -> F:
    """Mark a kernel that only other kernels call. Compiled, it cannot be called from Python."""
    return _compiled(function, no_cpython_wrapper=True) if IS_COMPILED else function


def inline(function: F) -> F:
    """Mark a small inner kernel, which is merged into its callers."""
    return _compiled(function, no_cpython_wrapper=True, forceinline=True) if IS_COMPILED else function


def _compiled(function: Any, **options: Any) -> Any:
    kernel = numba.njit(**_OPTIONS, **options)(function)
    template = kernel.get_call_template
    kernel.get_call_template = lambda arguments, keywords: template(tuple(map(_widened, arguments)), keywords)
    return kernel


def _widened(argument: Any) -> Any:
    """Make integers 64 bits wide, or Numba compiles a copy for each width and each constant that it meets."""
    if isinstance(argument, types.BaseAnonymousTuple):
        return types.Tuple([_widened(item) for item in argument.types])  # type: ignore[attr-defined]
    return types.int64 if isinstance(argument, types.Integer) else types.unliteral(argument)


def _interpreted(function: Any) -> Any:
    """Let plain Python compute what the machine code does, for a debugger or a measure of coverage."""

    @functools.wraps(function)
    def run(*arguments: Any) -> Any:
        with np.errstate(over="ignore"):  # the random numbers wrap around on purpose
            return function(*_as_in_numba(arguments))

    return run


def _as_in_numba(value: Any) -> Any:
    """View arrays so that they give Python's numbers: Numba computes in 64 bits, where NumPy would overflow 32."""
    if isinstance(value, tuple):
        return tuple.__new__(type(value), map(_as_in_numba, value))
    if type(value) is not np.ndarray:
        return value
    if not value.dtype.names:
        return value.view(_Numbers)
    row = _structure(value.dtype) * value.shape[-1]  # whose fields are attributes
    return row.from_buffer(value) if value.ndim == 1 else _RecordTable(row, value)


_structure: Any = functools.cache(np.ctypeslib.as_ctypes_type)


class _Numbers(np.ndarray):
    def __getitem__(self, index: Any) -> Any:
        axes = len(index) if type(index) is tuple else 0 if type(index) is slice else 1
        return self.item(index) if axes == self.ndim else super().__getitem__(index)


class _RecordTable:
    def __init__(self, row: Any, array: np.ndarray) -> None:
        self.shape, self._rows = array.shape, (row * len(array)).from_buffer(array)

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index[0]][index[1]] if type(index) is tuple else self._rows[index]

    def __setitem__(self, index: tuple[int, int], value: Any) -> None:
        self._rows[index[0]][index[1]] = value
