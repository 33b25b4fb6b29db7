# A survey: one build serves a line of shots under a free surface. Lengths are in metres.
define:
  depth: y + 120*sin(x/900)  # the deep interface dips
  v: 1500 + 500*(1 + tanh((y - 500)/60)) + 700*(1 + tanh((depth - 1300)/60))
domain:
  x: [0, 6000]
  y: [0, 2000]
mesh:
  points_per_wavelength: 16  # leaves are larger where the rock is faster
  order: 16
equation:
  helmholtz: {frequency: 6, velocity: v}
sources: {from: [750, 50], to: [5250, 50], count: 6}
boundary:
  all: absorbing
  ymin: {dirichlet: 0}
output:
  points: {from: [100, 30], to: [5900, 30], count: 59}
  grid: [600, 200]
  depth: true
  formats: [parquet]
