"""The base of every settings table: frozen, strict about keys, and with errors in plain words."""

import difflib
from collections.abc import Mapping
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator, model_validator
from pydantic.fields import FieldInfo

from solver.model.errors import InputError

_MOST_ERRORS_SHOWN = 8
_YES_OR_NO = (bool, bool | None)


class Settings(BaseModel):
    """A table of inputs. It is frozen and validated, and refuses keys that it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True)
    #: An inner table whose keys may be given on this one too.
    shorthand: ClassVar[type["Settings"] | None] = None

    @classmethod
    def known_fields(cls) -> dict[str, FieldInfo]:
        """The field for each key that may be given: its own, and those of its `shorthand`."""
        return {**cls.model_fields, **cls.shorthand.model_fields} if cls.shorthand else cls.model_fields

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Validate `data`; an InputError names each wrong key and why."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            lines = [_error_line(detail) for detail in error.errors()[:_MOST_ERRORS_SHOWN]]
            raise InputError("\n".join(lines)) from None

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some values changed."""
        return self.from_dict({**dict(self), **changes})

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            known = cls.known_fields()
            for key in data:
                if key not in known:
                    raise ValueError(f'unknown key "{key}". {suggest(str(key), list(known))}')
        return data

    @field_validator("*", mode="before")
    @classmethod
    def _refuse_true_as_number(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, bool) and cls.model_fields[str(info.field_name)].annotation not in _YES_OR_NO:
            raise ValueError(f"cannot be {str(value).lower()}.")
        return value


def suggest(word: str, known: list[str]) -> str:
    """A sentence that offers the nearest known word, or lists them if none is near."""
    starting = [other for other in known if word and other.startswith(word.lower())]
    nearest = difflib.get_close_matches(word.lower(), known, n=1) or starting
    if nearest:
        return f'Did you mean "{nearest[0]}"?'
    return f"Choose from: {', '.join(known)}." if len(known) <= 25 else ""


def _error_line(detail: Mapping[str, Any]) -> str:
    where = ", ".join(f"number {part + 1}" if isinstance(part, int) else part for part in detail["loc"])
    if detail["type"] == "value_error":
        what = str(detail["ctx"]["error"])
    elif detail["type"] == "missing":
        what = "is missing."
    elif detail["type"] == "model_type":
        what = f"should be a table of keys and values, not {detail['input']!r:.60}."
    elif detail["type"] == "tuple_type":
        what = f"should be a list, not {detail['input']!r:.60}."
    else:
        what = f"{detail['msg'].removeprefix('Input ')}, not {detail['input']!r:.60}."
    return f"{where}: {what}" if where else what[0].upper() + what[1:]
