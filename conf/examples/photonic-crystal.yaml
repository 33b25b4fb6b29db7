# A sweep: a crystal of rods with one row missing guides light in its band gap, and leaks it below.
define:
  f: 0.37                    # the frequency, in lattice periods per wavelength
  r: hypot(x - floor(x) - 0.5, y - floor(y + 0.5))
  rod: exp(-(r/0.2)^4)
  inside: if(abs(y) > 0.5, 1, 0)*if(abs(y) < 4.5, 1, 0)*if(x > 0, 1, 0)*if(x < 12, 1, 0)
sweep:
  f: [0.22, 0.37]
domain:
  x: [-2, 15]
  y: [-5.5, 5.5]
mesh:
  leaves: [34, 22]           # two leaves to a period
  order: 14
equation:
  helmholtz: {wavenumber: 2*pi*f*sqrt(1 + 10*rod*inside)}
sources:
  points: [[0.6, 0.01]]
boundary:
  all: absorbing
output:
  points: [[13, 0]]
  grid: [680, 440]
