"""A disk that fills up at a chosen write, for the files under one folder."""

import errno
import io
import os
from pathlib import Path


class Disk:
    """With `room` at n, n more writes succeed and all later ones fail. With None, all succeed.

    A write is making a folder or a file, writing to one, flushing it or renaming it.
    """

    def __init__(self, monkeypatch, folder):
        self.room, self.refused, self._folder = None, 0, str(folder)
        for name in ("mkdir", "replace"):
            monkeypatch.setattr(os, name, self._guarded(getattr(os, name)))
        real_open, real_fsync, files = io.open, os.fsync, set()
        disk = self

        class File(io.FileIO):
            def write(self, data):
                half = len(data) // 2
                super().write(data[:half])
                disk._use_room()
                return half + super().write(data[half:])

            def close(self):
                if not self.closed:
                    files.discard(self.fileno())
                super().close()

        def opened(path, mode="r", *more, **options):
            if "w" not in mode or not self._holds(path):
                return real_open(path, mode, *more, **options)
            self._use_room()
            file = File(path, "w")
            files.add(file.fileno())
            return file if "b" in mode else io.TextIOWrapper(file, "utf-8", write_through=True)

        def fsync(descriptor):
            if descriptor in files:
                self._use_room()
            elif self.room is None:
                real_fsync(descriptor)

        monkeypatch.setattr(io, "open", opened)
        monkeypatch.setattr(os, "fsync", fsync)

    def _holds(self, path):
        return str(path).startswith(self._folder)

    def _guarded(self, call):
        def guarded(path, *more, **options):
            if self._holds(path) and not Path(path).is_dir():
                self._use_room()
            return call(path, *more, **options)

        return guarded

    def _use_room(self):
        if self.room == 0:
            self.refused += 1
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        if self.room is not None:
            self.room -= 1
