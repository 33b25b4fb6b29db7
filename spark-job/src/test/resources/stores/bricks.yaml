# A lattice in space: a plain leaf, one with modes of its own, and a dense one.
define: {u: x*y*z + z^3, c: 'if(z < 1, 2, 2 + x)', drift: 'if(z < 2, 0, 1)'}
domain: {x: [0, 1], y: [0, 0.5], z: [0, 3]}
mesh: {leaves: [1, 1, 3], order: 3}
equation: {diffusion: 1, c: c, c1: drift}
load: c*u + drift*y*z - 6*z
boundary: {all: {dirichlet: u}}
exact: u
solver: {estimate: false}
