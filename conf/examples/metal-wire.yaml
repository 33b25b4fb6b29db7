# A metal: light of 400 nm meets a silver wire in a thin glass coat, with H along the wire.
define:
  k: 2*pi/400                # lengths are in nanometres
  eps: if(wire, -4.4 + 0.2*i, if(coat, 2.25, 1))
shapes:
  wire: {circle: {center: [0, 0], radius: 60}}
  coat: {circle: {center: [0, 0], radius: 62}}
domain:
  x: [-250, 250]
  y: [-200, 200]
mesh: {leaves: [5, 4], order: 14}
equation:
  helmholtz: {wavenumber: k*sqrt(eps), density: eps, background: k, incident: exp(i*k*x)}
boundary:
  all: absorbing
output:
  points: [[-100, 0], [100, 0]]
  grid: [600, 480]
  part: abs
  mesh: true
