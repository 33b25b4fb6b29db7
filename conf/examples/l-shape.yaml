# A mesh from a tolerance: it finds the re-entrant corner, and refines toward it.
domain:
  x: [0, 2]
  y: [0, 2]
  remove:
    - {x: [1, 2], y: [1, 2]}
mesh:
  tolerance: 1e-5
  order: 8
equation: {c11: 1, c22: 1}
load: 1
boundary:
  all: {dirichlet: 0}
output:
  points: [[0.5, 0.5]]
  grid: [600, 600]
  mesh: true
