"""One local session, which hps starts, serves all the tests that need no process of their own."""

import os
from collections.abc import Iterator

import pytest
from support import POISSON

import hps

os.environ["MPLBACKEND"] = "agg"
# The tests are too short for the optimizing compiler to pay.
os.environ["HPS_JAVA_OPTS"] = "-Xmx2g -XX:TieredStopAtLevel=1"


@pytest.fixture(scope="session")
def solver() -> Iterator[hps.Solver]:
    with hps.build(POISSON) as built:
        yield built
