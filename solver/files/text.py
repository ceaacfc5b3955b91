"""Read a text file from disk, in whatever encoding it was saved."""

import warnings
from pathlib import Path

from solver.readers.limits import read_bytes
from solver.readers.text import decode


class GuessedEncoding(UserWarning):
    """A file does not say how its letters are encoded, so names in it may have been misread."""


def read_text(path: Path, most_bytes: int) -> str:
    text, doubt = decode(read_bytes(path, most_bytes), str(path))
    if doubt:
        warnings.warn(doubt, GuessedEncoding, stacklevel=2)
    return text
