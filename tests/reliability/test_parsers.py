import tracemalloc

from hypothesis import given, strategies as st
import pytest

from .fuzzing import TARGETS, run


@pytest.mark.parametrize("target", TARGETS)
@given(data=st.binary(max_size=300))
def test_any_bytes_raise_only_our_errors_in_little_memory(target, data):
    # The first run imports and compiles what it needs.
    run(target, data)
    tracemalloc.start()
    try:
        run(target, data)
        assert tracemalloc.get_traced_memory()[1] < 500_000
    finally:
        tracemalloc.stop()
