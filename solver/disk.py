"""Write files atomically, and check early that an output file can be written."""

import os
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

from solver.model.errors import InputError

_RETRY_PAUSES_S = (0.01, 0.05, 0.2, 0.5)


def prepare_output(path: Path) -> None:
    """Make the file's folder and try writing there, so that no solving time is spent in vain."""
    try:
        if path.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder. Choose another --out.")
        if blocking := next((folder for folder in path.parents if folder.is_file()), None):
            raise InputError(
                f"Cannot write {path}: {blocking} is a file, not a folder. Choose another --out."
            )
        path.parent.mkdir(parents=True, exist_ok=True)
        if not _is_a_stream(path):
            tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another --out.") from None


def write_output(path: Path, content: str | bytes) -> None:
    """Replace the file in one move: a crash or a full disk leaves the earlier one as it was."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if _is_a_stream(path):
            path.write_bytes(data)
        else:
            replace_file(path, data)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Close it if it is open, or choose another --out."
        ) from None


def replace_file(path: Path, data: bytes) -> None:
    """Write the file atomically and flush it, so that a power cut leaves the old or the new. Raises OSError."""
    draft = path.with_name(f".kerbline-{os.getpid()}-{threading.get_ident()}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _move(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()
    # Windows cannot open a folder to flush it, and some file systems refuse to.
    with suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _move(draft: Path, path: Path) -> None:
    """Rename, with retries: Windows refuses while a reader or a virus scanner has either file open."""
    for pause in _RETRY_PAUSES_S:
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)


def _is_a_stream(path: Path) -> bool:
    """A pipe or a device is written to, never replaced."""
    return path.is_fifo() or path.is_char_device()
