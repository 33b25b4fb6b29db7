# A sweep: a crystal of rods with one row missing guides light in its band gap, and leaks it below.
define:
  f: 0.37                    # the frequency, in lattice periods per wavelength
sweep:
  f: [0.22, 0.37]
shapes:
  above:
    circle: {centers: {from: [0.5, 1], to: [11.5, 4], count: [12, 4]}, radius: 0.2}
  below:
    circle: {centers: {from: [0.5, -4], to: [11.5, -1], count: [12, 4]}, radius: 0.2}
domain:
  x: [-2, 15]
  y: [-5.5, 5.5]
mesh:
  leaves: [17, 11]           # one leaf to a period; hps adds what the rods need
  order: 10
equation:
  helmholtz: {wavenumber: '2*pi*f*sqrt(if(above + below, 11, 1))'}
sources:
  points: [[0.6, 0.01]]
boundary:
  all: absorbing
output:
  points: [[13, 0]]
  grid: [680, 440]
  medium: true
