# A mapped domain: a plane wave scattered by a sound-soft disc.
define:
  k: 12
  wave: exp(i*k*x)
domain:
  s: [1, 3.5]
  t: [0, 2*pi]
  map: {x: s*cos(t), y: s*sin(t)}
mesh:
  leaves: [4, 20]
  order: 20
equation:
  helmholtz: {wavenumber: k, background: k, incident: wave}
boundary:
  smin: {dirichlet: -wave}   # conditions hold for the scattered field
  smax: absorbing
  tmin: periodic
  tmax: periodic
output:
  points: [[2, 0], [-1.5, 1], [0.3, -3]]
  grid: [600, 600]
