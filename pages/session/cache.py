"""Cache values that are worked out from an object, for as long as that object lives."""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

_values: WeakKeyDictionary[Any, dict[str, Any]] = WeakKeyDictionary()


def cached_for(owner: object, name: str, build: Callable[[], Any]) -> Any:
    """Return `build()`, which is called only the first time that `owner` is asked for this name."""
    values = _values.setdefault(owner, {})
    if name not in values:
        values[name] = build()
    return values[name]
