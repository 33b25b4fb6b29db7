"""Writes the meshes in this folder with Gmsh, from the PyPI package gmsh."""

import importlib
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
gmsh: Any = importlib.import_module("gmsh")


def write(name: str, version: float, binary: bool, parametric: bool = False) -> None:
    gmsh.option.setNumber("Mesh.MshFileVersion", version)
    gmsh.option.setNumber("Mesh.Binary", binary)
    gmsh.option.setNumber("Mesh.SaveParametric", parametric)
    gmsh.write(str(HERE / name))


def discs() -> None:
    gmsh.open(str(HERE / "disc.geo"))
    gmsh.model.mesh.generate(2)
    for version in (2.2, 4.1):
        write(f"disc-{version}-text.msh", version, False)
        write(f"disc-{version}-binary.msh", version, True)
        write(f"disc-{version}-parametric.msh", version, True, parametric=True)


def reference_elements() -> None:
    """Each type of triangle and quadrilateral, with nodes at whole numbers, 20 apart."""
    gmsh.clear()
    surface = gmsh.model.addDiscreteEntity(2)
    codes = {
        gmsh.model.mesh.getElementType(family, order, serendipity)
        for family in ("Triangle", "Quadrangle")
        for order in range(1, 11)
        for serendipity in (False, True)
    }
    first = 1
    for code in sorted(codes):
        _, _, order, count, places, corners = gmsh.model.mesh.getElementProperties(code)
        unit = places if corners == 3 else [(place + 1) / 2 for place in places]
        steps = [round(order * place) for place in unit]
        nodes = [(20 * code + i, j, 0) for i, j in zip(steps[::2], steps[1::2])]
        tags = list(range(first, first + count))
        gmsh.model.mesh.addNodes(2, surface, tags, [c for node in nodes for c in node])
        gmsh.model.mesh.addElementsByType(surface, code, [code], tags)
        first += count
    write("reference-elements.msh", 4.1, False)


if __name__ == "__main__":
    gmsh.initialize()
    discs()
    reference_elements()
