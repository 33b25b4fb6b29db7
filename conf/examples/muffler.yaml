# A part from a Gmsh file: sound at 2 kHz goes through a muffler with two baffles and a lining.
define:
  k: 2*pi*2000/343
mesh: {file: muffler.msh, order: 10, tolerance: 3e-5}   # made from muffler.geo
equation:
  helmholtz: {wavenumber: 'k*if(lining, 1.3 + 0.4*i, 1)'}
boundary:
  inlet: {robin: {a: -i*k, b: 1, value: -2*i*k}}   # sends a plane wave in, and lets its echo out
  outlet: absorbing
  wall: {neumann: 0}
output:
  points: [[0.1, 0.04], [0.9, -0.04]]
  grid: [800, 288]
  mesh: true
