# A variable medium: a graded-index lens brings a plane wave to a focus.
define:
  k: 50
  r: hypot(x, y)/0.4
  index: sqrt(1 + exp(-r^2 - r^4))
domain:
  x: [-0.8, 1.6]
  y: [-0.8, 0.8]
mesh:
  leaves: [12, 8]
  order: 20
equation:
  helmholtz: {wavenumber: k*index, background: k, incident: exp(i*k*x)}
boundary:
  all: absorbing
output:
  points: [[0, 0], [0.35, 0]]
  grid: [480, 320]
