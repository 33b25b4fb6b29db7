"""Prints bessel.csv, the values that BesselTest compares with."""

import cmath
import math

import mpmath  # type: ignore[import-not-found, import-untyped, unused-ignore]

mpmath.mp.dps = 60
TERMS = {"maxterms": 10**6, "maxprec": 10**5}


def row(kind: str, order: float, z: complex, value: complex) -> None:
    if 1e-280 < abs(value) < 1e280:
        print(kind, order, z.real, z.imag, value.real, value.imag, sep=",")


for size in (1e-9, 0.3, 1.99, 2.01, 4, 6.99, 7.01, 19.9, 20.1, 300):
    for angle in (0, 0.8, -1.4, math.pi / 2):
        for n in (0, 1):
            w = cmath.rect(size, angle)
            row("k", n, w, complex(mpmath.besselk(n, w)))

for order in (0, 1, 2, -3, 17, 200, 0.5, 2 / 3, -1 / 3, 0.001, 40.25):
    for x in (1e-6, 0.7, 2.5, 16.5, 21, 150, 199, 203, 3000, 1e5):
        j = float(mpmath.besselj(order, x, **TERMS))
        y = float(mpmath.bessely(order, x, **TERMS))
        row("real", order, complex(x), complex(j, y))

for order in (0, 1, -5, 60):
    for w in (0.1 + 0.2j, 3 + 1j, 40 + 9j, 3 - 2j, 90 - 4j, -4 + 1j, -4 - 1j, 5j):
        row("h", order, w, complex(mpmath.hankel1(order, w)))
        row("j", order, w, complex(mpmath.besselj(order, w)))
        row("y", order, w, complex(mpmath.bessely(order, w)))
