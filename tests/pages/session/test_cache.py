"""Values that are cached for as long as their owner lives."""

import gc
import weakref

from pages.session.cache import cached_for


class Thing:
    pass


def test_a_value_is_built_again_only_when_its_inputs_change():
    owner = Thing()
    first = cached_for(owner, "book", Thing, inputs=("metric", "Kotka"))
    assert cached_for(owner, "book", Thing, inputs=("metric", "Kotka")) is first
    assert cached_for(owner, "book", Thing, inputs=("us", "Kotka")) is not first
    assert cached_for(owner, "map", Thing) is cached_for(owner, "map", Thing)
    assert cached_for(Thing(), "map", Thing) is not cached_for(owner, "map", Thing)


def test_a_value_is_freed_when_it_is_replaced_or_its_owner_has_gone():
    owner = Thing()
    old, new = (weakref.ref(cached_for(owner, "book", Thing, inputs=units)) for units in ("metric", "us"))
    assert (old(), bool(new())) == (None, True)
    del owner
    gc.collect()
    assert new() is None
