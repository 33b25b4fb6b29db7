"""The labels of xarray's and pandas' objects, on the way in and on the way out."""

from typing import Any

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from support import POINTS, POISSON, X, Y

import hps

# Beyond the domain and off its centre, so that neither the box nor a mirror image would do.
ALONG_X, ALONG_Y = np.linspace(-1, 4, 6), np.linspace(-2, 0.5, 6)
PLANE = xr.DataArray(ALONG_X[:, None] + 10 * ALONG_Y, coords={"x": ALONG_X, "y": ALONG_Y})
TABLE = pd.DataFrame({"name": list("abc"), "y": Y, "x": X})


@pytest.mark.parametrize(
    "field",
    [
        PLANE.T.isel(y=slice(None, None, -1)),
        PLANE.rename(x="trace", y="Depth").T.isel(trace=[3, 0, 1, 2, 5, 4]).astype("f4"),
        PLANE.expand_dims(time=[7], axis=1),
        xr.DataArray(PLANE.values.T, {"x": ("j", ALONG_X), "z": ("i", ALONG_Y)}, ["i", "j"]),
        PLANE.interp(x=[0, 1, 2]).drop_vars("x").T,
        PLANE.to_series().reset_index(name="v").pivot(index="y", columns="x", values="v"),
        hps.Grid(PLANE.T, spacing=(1, 0.5), origin=(-1, -2)),
    ],
)
def test_labelled_samples_lie_where_their_labels_say(solver: hps.Solver, field: Any) -> None:
    assert_allclose(solver.field(field).at(POINTS), [X + 10 * Y], atol=1e-10)


def test_labelled_vector_is_a_profile_along_its_axis(solver: hps.Solver) -> None:
    series = pd.Series(ALONG_Y[::-1], pd.Index(ALONG_Y[::-1], name="y"))
    u = solver.solve(load=0 * PLANE.x, boundary={"all": {"dirichlet": series}})
    assert_allclose(u.at(POINTS), [Y], atol=1e-10)


@pytest.mark.parametrize(
    "points",
    [
        TABLE,
        TABLE.rename(columns={"x": "rec_x (m)", "y": "depth"}),
        TABLE[["y", "x"]].to_records(index=False),
        TABLE.to_xarray(),
        xr.DataArray([Y, X], {"axis": ["y", "x"]}, ["axis", "point"]),
        pd.DataFrame(POINTS),
    ],
)
def test_points_are_read_by_the_names_of_their_columns(solver: hps.Solver, points: Any) -> None:
    assert_allclose(solver.field("x + 10*y").at(points), [X + 10 * Y])


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"load": PLANE.isel(x=[0, 1, 3])}, "load: the coordinates of x are uneven"),
        ({"load": PLANE.isel(y=[0, 0])}, "load: the coordinates of y are uneven"),
        ({"load": PLANE.assign_coords(x=list("abcdef"))}, "not all finite numbers"),
        ({"load": PLANE.expand_dims(z=[1, 2])}, "select a plane"),
        ({"load": TABLE}, "pivot"),
        ({"sources": TABLE.rename(columns={"x": "w"})}, "name two of them x and y"),
        ({"sources": pd.DataFrame({"id": [1], "x": [1]})}, "name two of them x and y"),
        ({"sources": pd.DataFrame({"sx": X, "rx": X, "y": Y})}, "could both be x"),
    ],
)
def test_labels_that_cannot_be_honoured_are_refused(sections: dict[str, Any], message: str) -> None:
    with pytest.raises(hps.BadInputError, match=message):
        hps.Problem(POISSON, **sections)


def test_labels_that_are_not_used_get_a_warning() -> None:
    with pytest.warns(hps.HpsWarning, match="none of the dimensions"):
        hps.Problem(load=PLANE.rename(x="a", y="b"))
    with pytest.warns(hps.HpsWarning, match="replace the array's own y"):
        hps.Grid(PLANE, spacing=(1, 2), origin=(-1, -2))


def test_bare_array_that_looks_transposed_gets_a_warning(solver: hps.Solver) -> None:
    x, _ = np.meshgrid(np.linspace(0, 2, 21), np.linspace(-1, 0, 11))
    with pytest.warns(hps.HpsWarning, match=r"field: the array has the shape \(11, 21\)"):
        solver.field(x)
    for plausible in x.T, x[:, :11], x[:1], np.ones((3, 500)), xr.DataArray(x, dims=["x", "y"]):
        solver.field(plausible)


def test_xarray_result_has_the_coordinates_of_its_cases_and_points(solver: hps.Solver) -> None:
    u = solver.solve(define={"f": "a*x + b*y"}, sweep={"a": [1, 2], "b": np.array([3, 4, 5])})
    field = u.to_xarray(grid=(5, 3))
    assert field.dims == ("case", "x", "y")
    assert_allclose(field - (field.a * field.x + field.b * field.y), 0, atol=1e-10)
    assert_allclose(solver.field(field[5].T).at(POINTS), [2 * X + 5 * Y], atol=1e-10)
    traces = u.to_xarray(TABLE, gradient=True)
    assert_allclose(traces.uy - traces.b, 0, atol=1e-8)
    assert_allclose(traces.y, Y)


def test_sources_from_a_table_label_their_cases(solver: hps.Solver) -> None:
    traces = solver.solve(sources=TABLE).to_xarray([[0.6, -0.9]])
    assert_allclose(traces.source_x, X)
    assert_allclose(traces.source_y, Y)
