"""Times one warm solve through the Java API, the Python package and HTTP, at N = 1.6 million."""

import importlib
import json
import subprocess
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path
from typing import Any

INDEX = "sqrt((3*cos(3*x)*cosh(3*y)/100 + 1)^2 + 9*sin(3*x)^2*sinh(3*y)^2/10000)"
PROBLEM = {
    "domain": {"x": [-0.5, 0.5], "y": [-0.5, 0.5]},
    "mesh": {"leaves": 64, "order": 20},
    "equation": {"helmholtz": {"wavenumber": f"630.2*{INDEX}"}},
    "boundary": {"all": {"dirichlet": 0}},
}
LOAD = "exp(-40*(x^2 + y^2))"
RECEIVERS = {"from": [-0.49, 0.45], "to": [0.49, 0.45], "count": 500}


def best(solve: Callable[[], object]) -> float:
    seconds = []
    for _ in range(6):
        start = time.perf_counter()
        solve()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def in_one_session() -> tuple[float, float]:
    """The Java API is called through the same JVM's gateway, at a few calls a solve."""
    hps: Any = importlib.import_module("hps")
    pyspark: Any = importlib.import_module("pyspark")
    numpy: Any = importlib.import_module("numpy")
    points = numpy.linspace(RECEIVERS["from"], RECEIVERS["to"], 500)
    solver = hps.build(PROBLEM)

    def from_python() -> None:
        with solver.solve(load=LOAD) as solution:
            solution.at(points)

    context = pyspark.SparkContext.getOrCreate()
    java = context._jvm.hps
    problem = java.problem.Problem.parse(json.dumps(PROBLEM))
    built = java.api.Hps.on(context._jsc).build(problem)
    loaded = problem.toBuilder().load(LOAD).build()
    receivers = java.problem.Points.along(-0.49, 0.45, 0.49, 0.45, 500)

    def from_java() -> None:
        solution = built.solve(loaded)
        solution.valuesAt(receivers)
        solution.close()

    # In turn, so that neither has the warmer JVM.
    rounds = [(best(from_java), best(from_python)) for _ in range(2)]
    solver.close()
    context.stop()
    return min(api for api, _ in rounds), min(package for _, package in rounds)


def over_http() -> float:
    launcher = Path(__file__).resolve().parent.parent / "hps"
    command = [str(launcher), "serve", "--port=0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout is not None
        url = server.stdout.readline().split()[-1] + "/v1/solvers/medium"

        def send(method: str, suffix: str, body: object) -> bytes:
            request = urllib.request.Request(
                url + suffix, json.dumps(body).encode(), method=method
            )
            with urllib.request.urlopen(request) as response:
                return bytes(response.read())

        def solve() -> bytes:
            return send(
                "POST", "/solve", {"load": LOAD, "output": {"points": RECEIVERS}}
            )

        try:
            send("PUT", "?wait=120", PROBLEM)
            best(solve)
            return best(solve)
        finally:
            server.terminate()


if __name__ == "__main__":
    api, package = in_one_session()
    print(f"Java API: {api:.2f} s")
    for name, taken in (("Python", package), ("HTTP", over_http())):
        print(f"{name}: {taken:.2f} s, {taken / api:.2f} times that")
