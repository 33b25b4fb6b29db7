# A point source in an open square. The wave speed grows with y, so the waves bend.
domain: {x: [0, 1], y: [0, 1]}
mesh: {points_per_wavelength: 12}
equation:
  helmholtz: {frequency: 10, velocity: 1 + y}
sources:
  points: [[0.3, 0.2]]
boundary: {all: absorbing}
output:
  points: [[0.8, 0.2], [0.8, 0.8]]
  grid: [400, 400]
