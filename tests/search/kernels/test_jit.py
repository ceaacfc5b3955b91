"""Each private part of Numba and llvmlite that jit.py relies on. After an upgrade, a failure here names the part."""

import re
from pathlib import Path

import numba
import numpy as np
import pytest
from llvmlite import binding

import solver
from solver.search.kernels import jit

pytestmark = pytest.mark.skipif(not jit.IS_COMPILED, reason="nothing is compiled")

ARRAY = numba.int64[::1]


def first(numbers):
    return numbers[0]


def itself(numbers):
    return numbers


def llvm_of(kernel):
    kernel.compile((ARRAY,))
    return kernel.inspect_llvm((ARRAY,))


@pytest.fixture(scope="module")
def usual():
    """What Numba makes without our options, which shows that what the tests look for would be found."""
    return llvm_of(numba.njit(itself))


@pytest.fixture(scope="module")
def inner():
    return llvm_of(jit.inner(first))


def test_the_option_nrt_turns_reference_counting_off(usual):
    def through_a_variable(numbers):
        same = numbers
        return same[0]

    assert "NRT_incref" in usual
    assert "NRT_" not in llvm_of(jit.inner(through_a_variable))
    with pytest.raises(numba.NumbaError, match="NRT required but not enabled"):
        llvm_of(jit.inner(lambda numbers: len([numbers[0]])))


def test_the_option_no_cpython_wrapper_leaves_that_wrapper_out(usual, inner):
    assert "@_ZN7cpython" in usual
    assert "@_ZN7cpython" not in inner


def test_the_option_no_cfunc_wrapper_leaves_that_wrapper_out(usual, inner):
    assert "@cfunc." in usual
    assert "@cfunc." not in inner


def test_the_option_forceinline_reaches_llvm(inner):
    assert "alwaysinline" not in inner
    assert "alwaysinline" in llvm_of(jit.inline(first))


def test_get_call_template_is_asked_so_that_a_kernel_is_compiled_once_for_all_widths():
    kernel = jit.inner(lambda number, pair: number + pair[0] + pair[1])

    @numba.njit
    def caller(signed, unsigned):
        return kernel(signed, (unsigned, 1)) + kernel(unsigned, (signed, signed)) + kernel(3, (4, 5))

    assert caller(np.int32(-7), np.uint32(2)) == -4 - 12 + 12
    assert kernel.signatures == [(numba.int64, numba.types.UniTuple(numba.int64, 2))]


def test_config_cache_dir_is_read_when_a_kernel_is_defined(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "CACHE_FOLDER", tmp_path)
    usual, kernel = numba.config.CACHE_DIR, jit.entry(first)
    assert usual == numba.config.CACHE_DIR
    assert kernel(np.array([5])) == 5
    assert list(tmp_path.rglob("*first*"))
    again = jit.entry(first)
    assert again(np.array([6])) == 6
    assert again.stats.cache_hits and not again.stats.cache_misses


def test_get_host_cpu_name_gives_each_processor_a_cache_of_its_own(tmp_path, monkeypatch):
    assert isinstance(binding.get_host_cpu_name(), str) and binding.get_host_cpu_name()
    own = jit._cache_folder(tmp_path)
    monkeypatch.setattr(jit, "get_host_cpu_name", lambda: "another")
    assert jit._cache_folder(tmp_path) != own


def test_an_edit_of_any_kernel_starts_a_new_cache(tmp_path):
    (path := tmp_path / "routes" / "move.py").parent.mkdir()
    path.write_text("one")
    before = jit._cache_folder(tmp_path)
    assert jit._cache_folder(tmp_path) == before
    path.write_text("another")
    assert jit._cache_folder(tmp_path) != before


def test_no_other_module_imports_numba_or_llvmlite():
    imports = re.compile(r"^\s*(from|import) (numba|llvmlite)\b", re.MULTILINE)
    paths = Path(solver.__file__).parent.rglob("*.py")
    assert [path for path in paths if imports.search(path.read_text(encoding="utf-8"))] == [
        Path(jit.__file__)
    ]
