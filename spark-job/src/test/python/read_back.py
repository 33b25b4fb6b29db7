"""Reads every result in a folder with its usual reader and compares it with a closed form.

The folder holds what SyntheticRun.java wrote. Usage: read_back.py FOLDER real|complex
"""

import json
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose, assert_array_equal
from numpy.typing import NDArray
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

PREFIXES = ("", "dx_", "dy_")
FOLDER = Path(sys.argv[1])
COMPLEX = sys.argv[2] == "complex"
REPORT = json.loads((FOLDER / "report.json").read_text())
GRID = REPORT["grid"]


def expected(component: int, case: Any, x: Any, y: Any) -> NDArray[np.complex128]:
    """Only the odd cases of a complex run have an imaginary part; x > 2.5 is a hole."""
    real = 100 * component + 10 * case + x + x * y / 3
    imaginary = (component + x - 2 * y) * (case % 2) * COMPLEX
    return np.where(x > 2.5, complex(np.nan, np.nan), real + 1j * imaginary)


def check_table(table: pd.DataFrame, points: int) -> None:
    assert list(table.columns[:5]) == ["case", "x", "y", "re", "im"]
    assert_array_equal(table["case"], np.repeat(range(REPORT["cases"]), points))
    for component, prefix in enumerate(PREFIXES):
        found = table[prefix + "re"] + 1j * table[prefix + "im"]
        wanted = expected(component, table["case"], table["x"], table["y"])
        assert_allclose(found, wanted, rtol=1e-15)


def read_parquet(name: str) -> pd.DataFrame:
    return pd.read_parquet(FOLDER / name).sort_values(["case", "point"])


def check_points() -> None:
    text = pd.read_csv(FOLDER / "points.csv", float_precision="round_trip")
    check_table(text, len(text) // REPORT["cases"])
    assert_array_equal(read_parquet("points.parquet")[text.columns], text)


def check_arrays() -> None:
    case, x, y = np.meshgrid(
        np.arange(REPORT["cases"]),
        np.linspace(GRID["xmin"], GRID["xmax"], GRID["nx"]),
        np.linspace(GRID["ymin"], GRID["ymax"], GRID["ny"]),
        indexing="ij",
    )
    for component, name in enumerate(["grid.npy", "grid_dx.npy", "grid_dy.npy"]):
        array = np.load(FOLDER / name)
        assert array.dtype == (np.complex128 if COMPLEX else np.float64)
        assert_allclose(array, expected(component, case, x, y), atol=1e-12)
    table = read_parquet("grid.parquet")
    check_table(table, GRID["nx"] * GRID["ny"])
    assert_allclose(table[["x", "y"]].T, [x.ravel(), y.ravel()], atol=1e-14)


def check_images() -> None:
    entries = list(ElementTree.parse(FOLDER / "grid.pvd").iter("DataSet"))
    assert len(entries) == REPORT["cases"]
    for entry in entries:
        reader = vtkXMLImageDataReader()
        reader.SetFileName(str(FOLDER / entry.attrib["file"]))
        reader.Update()
        image = reader.GetOutput()
        assert image.GetDimensions() == (GRID["nx"], GRID["ny"], 1)
        places = [image.GetPoint(n) for n in range(image.GetNumberOfPoints())]
        x, y, _ = np.transpose(places)
        for component, prefix in enumerate(PREFIXES):
            wanted = expected(component, int(entry.attrib["timestep"]), x, y)
            parts: dict[str, NDArray[np.float64]] = {"re": wanted.real} | (
                {"im": wanted.imag} if COMPLEX else {}
            )
            for name, part in parts.items():
                array = image.GetPointData().GetArray(prefix + name)
                assert_allclose(
                    np.array(memoryview(array), dtype=np.float64), part, atol=1e-12
                )


check_points()
check_arrays()
check_images()
