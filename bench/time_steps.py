"""Times implicit steps of the heat equation on 10,000 unknowns, from Python."""

import importlib
import time
from typing import Any

hps: Any = importlib.import_module("hps")

STEP = 1e-3

for diffusion in ("1", "1 + x*y"):
    problem = hps.Problem(
        domain={"x": [0, 1], "y": [0, 1]},
        mesh={"leaves": 5},
        equation={"diffusion": diffusion, "c": 1 / STEP},
        boundary={"all": {"dirichlet": 0}},
    )
    with hps.build(problem) as solver:
        u = solver.field("sin(pi*x)*sin(pi*y)")
        for first, last in ((1, 100), (101, 300), (301, 500)):
            began = time.perf_counter()
            for _ in range(first, last + 1):
                u = solver.solve(load=u / STEP)
            each = 1000 * (time.perf_counter() - began) / (last + 1 - first)
            print(f"diffusion {diffusion}, steps {first} to {last}: {each:.1f} ms each")
