import tracemalloc

from hypothesis import given, strategies as st
import pytest

from .fuzzing import TARGETS, run


@pytest.mark.parametrize("family", TARGETS)
@given(data=st.binary(max_size=300))
def test_any_bytes_raise_only_our_errors_in_little_memory(family, data):
    tracemalloc.start()
    try:
        run(family, data)
        assert tracemalloc.get_traced_memory()[1] < 500_000
    finally:
        tracemalloc.stop()
