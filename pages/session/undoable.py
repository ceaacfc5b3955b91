"""`Undoable.changing`, the one way to change a project: under its lock, atomically, undoably, and saved."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from types import MappingProxyType
from typing import Any, ClassVar

from pages.session.history import History, UndoStep, is_same, replayed
from solver.model.errors import InputError
from solver.projects.merge import VIEW_FIELDS


class Undoable:
    """The base of a dataclass whose fields can be set only within `changing`, and never changed in place."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __post_init__(self) -> None:
        self.lock = threading.RLock()  # a tab's runs overlap, and jobs and saving have threads of their own
        self.history = History()
        self.save_after_change: Callable[[Any], None] | None = None  # given the project itself
        self._changing_thread: int | None = None

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self.__dataclass_fields__:
            is_built = hasattr(self, "_changing_thread")
            if is_built and self._changing_thread != threading.get_ident():
                raise RuntimeError(f"A project's {name} can be set only within `changing`.")
            if isinstance(value, list):
                value = tuple(value)
            elif isinstance(value, dict):
                value = MappingProxyType(dict(value))
        super().__setattr__(name, value)

    def validate(self) -> None:
        """Run at the end of every change. It raises InputError if the fields do not fit together."""

    @contextmanager
    def changing(self, label: str | None, *, work: object = None, save: bool = True) -> Iterator[None]:
        """All that is set within is one step, named `label` after "Undo: ". If it raises, nothing has changed.

        With no label the change is not the user's to undo. Changes with the same `work` join into one step.
        A change within another is part of the outer one. Call nothing of Streamlit's within.
        """
        with self.lock:
            is_outermost = self._changing_thread is None
            before = self._values()
            self._changing_thread = threading.get_ident()
            try:
                yield
                if is_outermost:
                    self.validate()
            except BaseException:
                vars(self).update(before)
                raise
            finally:
                if is_outermost:
                    self._changing_thread = None
            if not is_outermost:
                return
            after = {key: value for key, value in self._values().items() if not is_same(value, before[key])}
            undoable = {key: value for key, value in after.items() if key not in VIEW_FIELDS}
            if label and undoable:
                self.history.record(UndoStep(label, {key: before[key] for key in undoable}, undoable, work))
            if save and after and self.save_after_change:
                self.save_after_change(self)

    def change(self, label: str, **values: Any) -> None:
        """Set these fields as one step that can be undone."""
        with self.changing(label):
            self._set(values)

    def set_view(self, **values: Any) -> None:
        """Set what is on view, such as the what-if that is open. It is saved, but is no step to undo."""
        assert values.keys() <= set(VIEW_FIELDS)
        with self.changing(None):
            self._set(values)

    def undo(self) -> None:
        """Take back the latest step. An InputError says why that can no longer be done."""
        self._replay(backwards=True)

    def redo(self) -> None:
        """Make the step that was undone last again. May raise InputError, as `undo` does."""
        self._replay(backwards=False)

    def _replay(self, backwards: bool) -> None:
        """A step that no longer fits is dropped, so that those before it stay in reach."""
        with self.lock:
            done, undone = self.history.done, self.history.undone
            source, target = (done, undone) if backwards else (undone, done)
            if not source:
                return
            step = source.pop()
            start, end = (step.after, step.before) if backwards else (step.before, step.after)
            try:
                with self.changing(None):
                    self._set({key: replayed(start[key], end[key], getattr(self, key)) for key in end})
            except InputError:
                raise InputError("It has been changed in another tab since.") from None
            target.append(step)

    def _set(self, values: dict[str, Any]) -> None:
        for name, value in values.items():
            assert name in self.__dataclass_fields__, name
            setattr(self, name, value)

    def _values(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}
