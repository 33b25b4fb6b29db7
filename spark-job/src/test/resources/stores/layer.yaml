# Separable leaves, impedance maps and an absorbing layer.
define: {k: 5, u: exp(i*k*x)}
domain: {x: [0, 1], y: [0, 0.5]}
mesh: {leaves: [2, 1], order: 9}
equation: {helmholtz: {wavenumber: k}}
boundary: {all: {neumann: 0}, xmin: {dirichlet: u}, xmax: absorbing}
exact: u
solver: {maps: iti, estimate: false}
