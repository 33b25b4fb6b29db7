# Dense leaves, DtN maps and refinement.
define: {u: x^3 - 2*x*y^2 + y}
domain: {x: [0, 1], y: [0, 1]}
mesh: {leaves: [3, 2], order: 4, refine: [{at: [0, 0], levels: 2}]}
equation: {c11: 1 + x*y, c22: 2, c1: y}
load: -(1 + x*y)*6*x + 8*x + y*(3*x^2 - 2*y^2)
boundary: {all: {dirichlet: u}, ymin: {neumann: -1}}
exact: u
solver: {estimate: false}
