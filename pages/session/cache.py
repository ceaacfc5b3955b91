"""Cache values that are worked out from an object, for as long as that object lives."""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

_NEVER_BUILT = object()
_values: WeakKeyDictionary[Any, dict[str, tuple[object, Any]]] = WeakKeyDictionary()


def cached_for(owner: object, name: str, build: Callable[[], Any], inputs: object = None) -> Any:
    """Return `build()`, which is called once for this owner and name, and again whenever `inputs` change."""
    values = _values.setdefault(owner, {})
    built_from, value = values.get(name, (_NEVER_BUILT, None))
    if built_from != inputs:
        value = build()
        values[name] = inputs, value
    return value
