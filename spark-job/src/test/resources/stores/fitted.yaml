# Triangles and quadrilaterals, some refined, beside the lattice and in an absorbing layer.
define: {k: 1, u: exp(i*k*x)}
domain: {x: [0, 1.5], y: [0, 0.5]}
mesh: {leaves: [3, 1], order: 5, refine: [{at: [1.5, 0], levels: 1}]}
equation: {helmholtz: {wavenumber: 'k*if(x + y > 1.75, 1 + 1e-12, 1)'}}
boundary: {all: {neumann: 0}, xmin: {dirichlet: u}, xmax: absorbing}
exact: u
solver: {estimate: false}
