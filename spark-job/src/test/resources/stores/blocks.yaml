# Tiled merges of impedance maps that are not symmetric, in blocks.
define: {k: 1, u: exp(i*k*y)}
domain: {x: [0, 1], y: [0, 0.25]}
mesh: {leaves: [2, 2], order: 6}
equation: {c11: 1, c22: 1, c1: 1 + y, c: -k^2}
boundary: {all: {dirichlet: u}, xmin: periodic, xmax: periodic}
exact: u
solver: {maps: iti, task_memory: 1k, estimate: false}
