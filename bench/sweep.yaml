# 64 small operators: a lens at 64 wavenumbers, each with about 100,000 unknowns.
define:
  k: 50
  index: sqrt(1 + exp(-hypot(x, y)^2/0.16))
sweep:
  k: {from: 40, to: 60, count: 64}
domain: {x: [-0.8, 1.6], y: [-0.8, 0.8]}
mesh: {leaves: [12, 8], order: 20}
equation:
  helmholtz: {wavenumber: k*index}
sources:
  points: [[-0.7, 0]]
boundary: {all: absorbing}
output:
  points: [[0.35, 0]]
