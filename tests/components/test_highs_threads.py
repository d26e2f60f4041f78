"""HiGHS keeps workers for each thread that calls it, so each test calls from a new one."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from fairvrp_kit.components.backends.highs import Highs


def solve_with(threads=None):
    """The least x from 2 upwards, and how many threads HiGHS was allowed."""
    backend = Highs(1e-7)
    if threads:
        backend._lib.Highs_setIntOptionValue(backend._lp, b"threads", threads)
    backend.add_rows(np.array([2.0]), np.array([np.inf]), np.empty((1, 0)))
    backend.add_columns(np.ones(1), np.zeros(1), np.array([np.inf]), np.ones((1, 1)))
    values = backend.solve().values.tolist()
    allowed = backend._ffi.new("int*")
    backend._lib.Highs_getIntOptionValue(backend._lp, b"threads", allowed)
    return values, allowed[0]


def test_highs_starts_no_workers():
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(solve_with).result() == ([2], 1)


def test_highs_makes_do_with_the_workers_that_other_code_has_started():
    with ThreadPoolExecutor(1) as thread:
        assert [values for values, _ in thread.map(solve_with, [3, None])] == [[2], [2]]
