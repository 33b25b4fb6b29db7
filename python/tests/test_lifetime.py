"""Interrupts, progress, storage and stores."""

import os
import re
import signal
import sys
import threading
from pathlib import Path

import pytest
from numpy.testing import assert_allclose
from support import POINTS, POISSON, X, cached_rdds, context, eventually

import hps

# Several minutes of work.
SLOW = hps.Problem(POISSON, mesh={"leaves": 48, "order": 32}, equation={"c12": "x*y/4"})


def test_interrupt_cancels_the_job_that_progress_shows(
    solver: hps.Solver, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    solver.solve().close()
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    before = cached_rdds()
    shown: list[str] = []

    def has_shown() -> bool:
        shown.append(capsys.readouterr().err)
        return "] 0:" in "".join(shown)

    def interrupt() -> None:
        eventually(has_shown)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        hps.build(SLOW)
    assert re.search(r"] 0:\d\d \d+/\d+ [A-Z][a-z]+ing ", "".join(shown))
    assert eventually(lambda: not context().statusTracker().getActiveJobsIds(), 10)
    assert eventually(lambda: cached_rdds() <= before, 10)
    assert_allclose(solver.solve(define={"f": "x"}).at(POINTS), [X])


def test_closing_a_solver_frees_it_and_its_solutions(solver: hps.Solver) -> None:
    before = cached_rdds()
    with hps.build(POISSON) as own:
        u = own.solve(define={"f": 1})
        assert cached_rdds() - before
    assert cached_rdds() <= before
    with pytest.raises(hps.HpsError, match="closed"):
        u.at(POINTS)
    with pytest.raises(hps.HpsError, match="closed"):
        own.solve()


def test_abandoned_sweep_frees_the_builds_that_ran_ahead(solver: hps.Solver) -> None:
    before = cached_rdds()
    solutions = hps.solve_each(hps.Problem(POISSON, equation={"c": "a"}, sweep={"a": [1, 2, 3]}))
    u = next(solutions)
    # Each build caches its subtrees under this name.
    assert eventually(lambda: builds_since(before) == 3)
    del u, solutions

    def is_freed() -> bool:
        solver.field(0).close()
        return cached_rdds() <= before

    assert eventually(is_freed)


def builds_since(before: set[int]) -> int:
    rdds = context()._jsc.getPersistentRDDs()
    return sum("subtrees" in (rdds[key].name() or "") for key in set(rdds) - before)


def test_unreachable_solutions_do_not_pile_up(solver: hps.Solver) -> None:
    counts = []
    for k in range(1, 5):
        solver.solve(define={"f": k})
        counts.append(len(cached_rdds()))
    assert counts[-1] <= counts[0]


def test_saved_solver_opens_for_its_own_operator(solver: hps.Solver, tmp_path: Path) -> None:
    solver.save(tmp_path / "store")
    written = {file: file.stat().st_mtime_ns for file in tmp_path.rglob("*") if file.is_file()}
    assert written
    with hps.build(POISSON, store=tmp_path / "store") as opened:
        assert_allclose(opened.solve(define={"f": "x"}).at(POINTS), [X])
    assert written == {file: file.stat().st_mtime_ns for file in written}
