# A union of rectangles: a duct's first mode meets a right-angled bend.
domain:
  x: [0, 5]
  y: [0, 5]
  remove:
    - {x: [0, 4], y: [1, 5]}
mesh:
  leaves: [10, 10]
  order: 16
  refine:
    - {at: [4, 1], levels: 12}
define:
  k: 8
  beta: sqrt(k^2 - pi^2)
equation:
  helmholtz: {wavenumber: k}
boundary:
  all: {dirichlet: 0}
  xmin:                      # feeds the first mode, and lets its reflection out
    robin: {a: -i*beta, b: 1, value: -2*i*beta*sin(pi*y)}
  ymax: absorbing
output:
  points: [[4.5, 4.5]]
  grid: [600, 600]
