# Tiled merges, real and complex, of DtN maps.
define: {k: 5, u: exp(i*k*x)}
domain: {x: [0, 1], y: [0, 0.5]}
mesh: {leaves: [2, 2], order: 9}
equation: {helmholtz: {wavenumber: k}}
boundary: {all: {neumann: 0}, xmin: {dirichlet: u}, xmax: {robin: {a: -i*k, b: 1, value: 0}}}
exact: u
solver: {task_memory: 1k, estimate: false}
