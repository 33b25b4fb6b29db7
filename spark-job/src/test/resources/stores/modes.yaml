# Separable leaves with modes of their own.
define: {c: x - 2*y + x*y - 3, u: x^3 + x*y}
domain: {x: [0, 1], y: [0, 0.5]}
mesh: {leaves: [2, 1], order: 6}
equation: {c11: 1, c22: 1, c: c}
load: c*u - 6*x
boundary: {all: {dirichlet: u}}
exact: u
solver: {maps: dtn, estimate: false}
