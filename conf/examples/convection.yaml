# A general operator: a plume from a small source, carried by a meandering flow.
domain:
  x: [0, 4]
  y: [-1, 1]
mesh:
  leaves: [16, 8]
  order: 20
equation:
  c11: 0.01
  c22: 0.01
  c1: 1
  c2: 0.8*cos(3*x)
load: exp(-200*((x - 0.5)^2 + y^2))
boundary:
  all: {neumann: 0}
  xmin: {dirichlet: 0}
output:
  points: [[2, 0], [4, 0]]
  grid: [800, 400]
  gradient: true
