"""The Marmousi2 survey by MUMPS, with spectral elements or a compact 9-point stencil.

python mumps_peer.py MODEL {elements DEGREE | stencil REFINEMENT} SHOTS OUT.npy
"""

import importlib
import sys
from dataclasses import dataclass
from typing import Any

np: Any = importlib.import_module("numpy")
sparse: Any = importlib.import_module("scipy.sparse")
mumps: Any = importlib.import_module("mumps")

SHAPE, SPACING, OMEGA = (500, 174), 20.0, 2 * np.pi * 10
# The absorbing layer's depth in the model's cells, and its largest stretch.
LAYER, DAMPING = 8, 12.0
# Shots are solved so many at a time, which bounds the memory.
BLOCK = 100


@dataclass
class Line:
    """One axis: its nodes, its two matrices, and the rows that read a field at some places."""

    nodes: Any
    stiffness: Any
    mass: Any
    reading: Any


def stretch(x: Any, length: float) -> Any:
    depth = np.maximum(np.maximum(-x, x - length), 0) / (LAYER * SPACING)
    return 1 + 1j * DAMPING * depth**2


def lagrange(nodes: Any, at: Any, derivative: int = 0) -> Any:
    basis = np.linalg.inv(np.vander(nodes, increasing=True))
    polynomial = np.polynomial.polynomial
    return polynomial.polyval(at, polynomial.polyder(basis, derivative)).T


def rows(first: Any, values: Any, size: int) -> Any:
    count, width = values.shape
    places = (
        np.repeat(np.arange(count), width),
        (first[:, None] + np.arange(width)).ravel(),
    )
    return sparse.csr_array((values.ravel(), places), shape=(count, size))


def elements(degree: int, start: float, end: float, length: float, at: Any) -> Line:
    """On the model's own cells, with Gauss-Lobatto nodes and so a diagonal mass."""
    legendre = np.polynomial.Legendre.basis(degree)
    lobatto = np.r_[-1, legendre.deriv().roots(), 1]
    cells = round((end - start) / SPACING)
    size = cells * degree + 1
    x = (start + SPACING * (np.arange(cells)[:, None] + (lobatto + 1) / 2)).ravel()
    weights = np.tile(SPACING / (degree * (degree + 1) * legendre(lobatto) ** 2), cells)
    first = np.repeat(np.arange(cells) * degree, degree + 1)
    value = rows(first, np.tile(np.eye(degree + 1), (cells, 1)), size)
    slope = rows(
        first, np.tile(lagrange(lobatto, lobatto, 1) * 2 / SPACING, (cells, 1)), size
    )
    s = stretch(x, length)
    cell, within = np.divmod((at - start) / SPACING, 1)
    return Line(
        value.T @ x / value.sum(0),
        slope.T @ sparse.diags_array(weights / s) @ slope,
        value.T @ sparse.diags_array(weights * s) @ value,
        rows(cell.astype(int) * degree, lagrange(lobatto, 2 * within - 1), size),
    )


def stencil(refinement: int, start: float, end: float, length: float, at: Any) -> Line:
    """The mass (1, 10, 1)/12 makes the dispersion of fourth order."""
    h = SPACING / refinement
    x = start + h * np.arange(round((end - start) / h) + 1)
    first = np.arange(len(x) - 1)
    jump = rows(first, np.tile([-1.0, 1.0], (len(first), 1)), len(x))
    s = stretch(x[1:] - h / 2, length)
    lumped = sparse.diags_array(h * stretch(x, length))
    corner = np.maximum(((at - start) // h).astype(int) - 2, 0)
    return Line(
        x,
        jump.T @ sparse.diags_array(1 / (h * s)) @ jump,
        lumped - jump.T @ sparse.diags_array(h * s / 12) @ jump,
        rows(corner, lagrange(np.arange(6.0), (at - x[corner]) / h), len(x)),
    )


def survey(model: str, method: str, size: int, shots: int) -> Any:
    """The field at the receivers, with a row for each shot."""
    velocity = np.fromfile(model, "<f4").reshape(SHAPE).astype(float)
    width, depth = (SPACING * (count - 1) for count in SHAPE)
    line, pad = {"elements": elements, "stencil": stencil}[method], LAYER * SPACING
    xs = np.r_[np.linspace(810, 8730, shots), np.linspace(200, 9800, 241)]
    x = line(size, -pad, width + pad, width, xs)
    y = line(size, 0, depth + pad, depth, np.array([40.0, 440.0]))
    for axis, own in enumerate((x, y)):
        place = np.clip(own.nodes / SPACING, 0, SHAPE[axis] - 1 - 1e-12)
        linear = rows(place.astype(int), np.c_[1 - place % 1, place % 1], SHAPE[axis])
        velocity = (linear @ velocity).T
    # The free surface takes the first row of nodes out.
    k = sparse.diags_array((OMEGA / velocity[:, 1:]).ravel())
    stiffness, mass, reading = y.stiffness[1:, 1:], y.mass[1:, 1:], y.reading[:, 1:]
    whole_mass = sparse.kron(x.mass, mass, "csr")
    matrix = sparse.kron(x.stiffness, mass, "csr") + sparse.kron(
        x.mass, stiffness, "csr"
    )
    sources = sparse.kron(x.reading[:shots], reading[[0]], "csr").T.astype(complex)
    if method == "stencil":
        # The load passes through the same mass.
        sources = whole_mass @ sources / (SPACING / size) ** 2
    receivers = sparse.kron(x.reading[shots:], reading[[1]], "csr")
    solver = mumps.Context()
    solver.set_matrix(matrix - k @ whole_mass @ k, symmetric=True)
    solver.factor(ordering="pord")
    sources = sparse.csc_matrix(sources)
    blocks = (sources[:, first : first + BLOCK] for first in range(0, shots, BLOCK))
    return np.vstack(
        [np.stack([receivers @ u for u in solver.solve(b).T]) for b in blocks]
    )


if __name__ == "__main__":
    np.save(
        sys.argv[5],
        survey(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4])),
    )
