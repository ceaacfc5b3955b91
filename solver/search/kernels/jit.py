"""How kernels are compiled, and where the machine code is kept."""

import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from llvmlite.binding import get_host_cpu_name
from numba import types

F = TypeVar("F", bound=Callable[..., Any])

# Without Numba's runtime (_nrt) a call does not count references to each array that it is handed.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}


def _cache_folder() -> Path:
    """Named after what makes Numba compile again, and every kernel: Numba misses a change in one that is called."""
    here = Path(__file__).parent
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {get_host_cpu_name()} {here}".encode())
    for path in sorted(here.rglob("*.py")):
        digest.update(path.read_bytes() + str(path.stat().st_mtime).encode())
    beside_code = here / "__pycache__" if os.access(here, os.W_OK) else None
    root = os.environ.get("NUMBA_CACHE_DIR") or beside_code or platformdirs.user_cache_dir("kerbline")
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


CACHE_FOLDER = _cache_folder()


def entry(function: F) -> F:
    """A kernel that Python calls. It is cached on disk, with all that it calls."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(CACHE_FOLDER)  # type: ignore[attr-defined]
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual  # type: ignore[attr-defined]


def inner(function: F) -> F:
    """A kernel that only other kernels call."""
    return _compile_once(numba.njit(**_INNER)(function))


def inline(function: F) -> F:
    """A small inner kernel, merged into its callers."""
    return _compile_once(numba.njit(forceinline=True, **_INNER)(function))


def _compile_once(kernel: Any) -> Any:
    """Widen integer arguments, or Numba compiles a copy for each width and each constant that it meets."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return kernel
    template = kernel.get_call_template

    def widened(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        plain = (types.unliteral(argument) for argument in arguments)
        return template(tuple(types.int64 if isinstance(a, types.Integer) else a for a in plain), keywords)

    kernel.get_call_template = widened
    return kernel
