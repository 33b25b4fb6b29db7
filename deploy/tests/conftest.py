"""What the set-ups share: the embedded answers, and a standalone cluster."""

from collections.abc import Iterator
from pathlib import Path

import pytest

from . import problems
from .problems import SolvedProblem
from .programs import ROOT, run


@pytest.fixture(scope="session")
def grid_problem(tmp_path_factory: pytest.TempPathFactory) -> SolvedProblem:
    return problems.with_grid(tmp_path_factory.mktemp("grid"))


@pytest.fixture(scope="session")
def small_problem(tmp_path_factory: pytest.TempPathFactory) -> SolvedProblem:
    return problems.uniform(tmp_path_factory.mktemp("small"), leaves=8)


@pytest.fixture
def standalone(tmp_path: Path) -> Iterator[str]:
    """The URL of a master with two workers on loopback, whose files are in tmp_path/spark."""
    script, folder = ROOT / "deploy/standalone", tmp_path / "spark"
    try:
        yield run([script, "start", "--dir", folder, "--port", "0", "--memory", "1g"]).strip()
    finally:
        run([script, "stop", "--dir", folder])
