"""A direct solver for elliptic PDEs in two and three dimensions on Apache Spark.

Describe a `Problem`, `build` it once, and solve as often as needed:

    problem = hps.Problem(
        domain={"x": [0, 1], "y": [0, 1]},
        mesh={"leaves": 4},
        equation={"diffusion": "1 + x*y"},
        boundary={"all": {"dirichlet": 0}},
    )
    with hps.build(problem) as solver:
        solver.solve(load=1).plot()
"""

from hps._eigen import Eigenmodes, Spectra, eigen, eigenvalues
from hps._errors import BadInputError, HpsError, HpsWarning, NoSolutionError
from hps._field import DiscreteField, Load
from hps._grid import Grid
from hps._inversion import FittedModel, Inversion, inversion
from hps._linearization import Linearization
from hps._problem import Problem
from hps._seismograms import Seismograms, seismograms
from hps._session import spark_conf
from hps._solution import Solution
from hps._solver import BoundaryMap, Plan, Solver, build, plan, solve_each

__version__ = "0.1.0"

__all__ = [
    "BadInputError",
    "BoundaryMap",
    "DiscreteField",
    "Eigenmodes",
    "FittedModel",
    "Grid",
    "HpsError",
    "HpsWarning",
    "Inversion",
    "Linearization",
    "Load",
    "NoSolutionError",
    "Plan",
    "Problem",
    "Seismograms",
    "Solution",
    "Solver",
    "Spectra",
    "build",
    "eigen",
    "eigenvalues",
    "inversion",
    "plan",
    "seismograms",
    "solve_each",
    "spark_conf",
]
