# Bloch periodicity: a plane wave at 30 degrees is diffracted by a rippled mirror.
define:
  k: 14
  angle: pi/6
  period: 3
  wave: exp(i*k*(x*sin(angle) - y*cos(angle)))
domain:
  s: [0, period]
  t: [0, 1]
  map: {x: s, y: 2.5*t + (1 - t)*0.12*cos(2*pi*s)}
mesh:
  leaves: [9, 5]
  order: 20
equation:
  helmholtz: {wavenumber: k, background: k, incident: wave}
boundary:
  smin: {periodic: {phase: k*sin(angle)*period}}
  smax: periodic
  tmin: {dirichlet: -wave}
  tmax: absorbing
output:
  points: [[1.5, 2]]
  grid: [600, 520]
  part: abs
