# Interfaces as they are written: dipping layers by comparisons, and a salt body by a closed curve.
define:
  sediment: if(y < 400 + 0.08*x, 1800, if(y < 900 + 0.12*x + 60*sin(x/500), 2400, 3000))
  r: 1 + 0.15*cos(3*t) + 0.08*sin(2*t)
shapes:
  salt:
    curve: {x: 2100 + 750*r*cos(t), y: 1500 + 420*r*sin(t)}
domain:
  x: [0, 4000]
  y: [0, 2400]               # depth, in metres
mesh: {points_per_wavelength: 12, order: 14}
equation:
  helmholtz: {frequency: 8, velocity: 'if(salt, 4500, sediment)'}
sources:
  points: [[1200, 50]]
boundary:
  all: absorbing
  ymin: {dirichlet: 0}
output:
  points: {from: [100, 30], to: [3900, 30], count: 39}
  grid: [800, 480]
  depth: true
  medium: true
