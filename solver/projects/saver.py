"""Load and save one project, without overwriting changes that another tab has saved in the meantime."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from solver.disk import replace_file
from solver.model.errors import InputError
from solver.projects.index import (
    DamagedProject,
    OpenedProject,
    index_text,
    parse_index,
    read_index,
    write_index,
)
from solver.projects.merge import VIEW_FIELDS, Conflict, ProjectVersion, changed_keys, merged_fields
from solver.projects.parts import DIGEST, PartCache
from solver.projects.record import ProjectRecord
from solver.projects.store import LABEL, ProjectStore, StoreError, new_id

VERSIONS_KEPT = 3


class ProjectSaver:
    """One tab's connection to a stored project. It remembers the version last seen, as the base for merges."""

    def __init__(self, store: ProjectStore, project: str | None = None, name: str = "") -> None:
        """With no id, this is a new project, which the first save will list under `name`, or else its town's."""
        self.store, self.id, self.name = store, project or new_id(), name
        self.version = 0  # the latest that has been read or written here
        self._parts = PartCache()
        self._base: ProjectVersion | None = None  # that version
        self._damaged = False

    @property
    def is_deleted(self) -> bool:
        return self.store.is_deleted(self.id)

    @property
    def is_behind(self) -> bool:
        """Whether the project has been saved or deleted elsewhere since it was last seen here."""
        return max(self.store.versions(self.id), default=0) != self.version or self.is_deleted

    def load(self) -> OpenedProject:
        """Read the latest version whose streets and set-up are sound. An InputError says why there is none."""
        opened, self.version = self._read_latest()
        self._base, self._damaged = self._indexed(opened.record), bool(opened.losses)
        return opened

    def save(self, record: ProjectRecord) -> bool:
        """Save, and return whether anything was written. Raises Conflict or StoreError, and then changes nothing."""
        new = self._indexed(record)
        if self._base and new.index == self._base.index:
            return False
        with self.store.writing():
            if self.is_behind:
                if self._base and not changed_keys(self._base.index, new.index):
                    return False
                raise Conflict("The project has been changed or deleted elsewhere.")
            self._parts.drop_unused()
            before = self._files()
            try:
                self._write(new)
            except OSError:
                # What was written in vain would take the room that the next try needs.
                with suppress(OSError):
                    for path in self._files() - before:
                        path.unlink()
                raise
        return True

    def catch_up(self, current: Callable[[], ProjectRecord]) -> dict[str, Any]:
        """Merge in what was saved elsewhere, and return the fields that the caller must replace. Raises Conflict."""
        if self._base is None or self.is_deleted:
            raise Conflict("The project has been deleted.")
        try:
            opened, version = self._read_latest()
        except InputError as error:
            raise Conflict(str(error)) from None
        if opened.losses:
            raise Conflict("What was saved elsewhere cannot all be read.")
        # Asked for only now, because reading takes a while and the user may have gone on meanwhile.
        theirs = self._indexed(opened.record)
        taken = merged_fields(self._base, self._indexed(current()), theirs)
        view = {key: self._base.index[key] for key in VIEW_FIELDS}
        self._base, self.version = ProjectVersion(theirs.record, theirs.index | view), version
        return taken

    def branch(self, name: str) -> None:
        """From now on, save to a new project."""
        self.id, self.name, self.version, self._base, self._damaged = new_id(), name, 0, None, False

    def _indexed(self, record: ProjectRecord) -> ProjectVersion:
        return ProjectVersion(record, write_index(record, self._parts))

    def _read_latest(self) -> tuple[OpenedProject, int]:
        for _ in range(VERSIONS_KEPT):
            # A reader takes no lock, so a save elsewhere may have cleared away what it was about to read.
            versions = self.store.versions(self.id)
            try:
                opened = self._read(versions)
            except DamagedProject:
                if self.store.versions(self.id) == versions:
                    raise
                continue
            if not opened.losses or self.store.versions(self.id) == versions:
                return opened, versions[-1]
        raise StoreError("The project is being saved elsewhere all the time. Try again in a moment.")

    def _read(self, versions: list[int]) -> OpenedProject:
        if not (entry := self.store.entry(self.id)):
            raise InputError("That project is no longer there.")
        folder, name, failures = self.store.path(self.id), f'"{entry.name}"', list[DamagedProject]()
        self._parts.fetch = lambda digest: (folder / "parts" / f"{digest}.json.gz").read_bytes()
        for version in reversed(versions):
            try:
                text = self.store.index_path(self.id, version).read_bytes()
                opened = read_index(parse_index(text, name), self._parts, name)
            except DamagedProject as error:
                failures.append(error)
            except FileNotFoundError:
                failures.append(DamagedProject(f"{name} is no longer there."))
            except OSError as error:
                raise StoreError(f"{name} cannot be read: {error.strerror}.") from None
            else:
                older = "The latest version cannot be read, so this is the one before it."
                return OpenedProject(opened.record, (older, *opened.losses)) if failures else opened
        failures.append(DamagedProject(f"{name} is no longer there."))
        raise next((error for error in failures if error.has_sound_set_up), failures[0])

    def _write(self, new: ProjectVersion) -> None:
        """The index comes last: until it is there, the version before it is the project."""
        store, folder, record = self.store, self.store.path(self.id), new.record
        if self._damaged:
            # What could not be read may yet be mended by hand, so it is never cleared away.
            for version in store.versions(self.id):
                text = store.index_path(self.id, version).read_bytes()
                replace_file(folder / f"damaged-{version}.json", text)
        there = {path.name for path in (folder / "parts").iterdir()}
        for digest, packed in self._parts.packed.items():
            if digest in self._parts.unwritten or f"{digest}.json.gz" not in there:
                replace_file(folder / "parts" / f"{digest}.json.gz", packed)
        entry, summary = store.entry(self.id), _summary(record)
        if not entry:
            store.write_label(self.id, store.free_name(self.name or record.town.name), summary)
        replace_file(store.index_path(self.id, self.version + 1), index_text(new.index))
        self.version, self._base, self._damaged = self.version + 1, new, False
        self._parts.unwritten.clear()
        with suppress(OSError):  # as when Windows finds a file open; the next save tries again
            self._delete_unused()
        if entry and entry.summary != summary:
            with suppress(OSError):  # the project is saved, and the next save brings the list up to date
                store.write_label(self.id, entry.name, summary)

    def _files(self) -> set[Path]:
        """The project's label and parts. Unlike `glob`, this raises if they cannot be listed."""
        folder = self.store.path(self.id)
        (folder / "parts").mkdir(parents=True, exist_ok=True)
        return {path for path in folder.iterdir() if path.name == LABEL} | {*(folder / "parts").iterdir()}

    def _delete_unused(self) -> None:
        folder = self.store.path(self.id)
        for version in self.store.versions(self.id)[:-VERSIONS_KEPT]:
            self.store.index_path(self.id, version).unlink()
        named = {one for path in folder.glob("*-*.json") for one in DIGEST.findall(path.read_text("latin-1"))}
        for path in (*folder.glob(".*.tmp"), *(folder / "parts").iterdir()):
            if path.name.removesuffix(".json.gz") not in named:
                path.unlink()


def _summary(record: ProjectRecord) -> str:
    counts = {
        "street": len(record.town.streets.streets),
        "truck": record.result.plan.trucks if record.result else 0,
        "sweep": len(record.studies),
        "saved scenario": len(record.saved),
    }
    listed = [f"{number:,} {noun}{'s' if number > 1 else ''}" for noun, number in counts.items() if number]
    return ", ".join([record.town.name, *listed])
