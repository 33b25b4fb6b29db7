# A crystal of 100 x 100 rods, 20 wavelengths across.
define:
  n: 100                     # rods along each side
shapes:
  rods:
    circle: {centers: {from: [0.5, 0.5], to: [n - 0.5, n - 0.5], count: [n, n]}, radius: 0.2}
domain: {x: [-1, n + 1], y: [-1, n + 1]}
mesh: {leaves: n + 2, order: 10}
equation:
  helmholtz: {wavenumber: '2*pi*0.2*if(rods, 3.4, 1)'}
sources:
  points: [[-0.5, n/2]]
boundary: {all: absorbing}
output:
  points: [[n + 0.5, n/2]]
