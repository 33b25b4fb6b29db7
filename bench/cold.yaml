# 200 x 200 wavelengths, N = 6.6 million. The index runs from 1.00 to 1.12.
define:
  k: 1258.5
  n: 128
  a: x + sin(3*x)*cosh(3*y)/60
  b: y + cos(3*x)*sinh(3*y)/60
  index: sqrt((cos(3*x)*cosh(3*y)/20 + 1)^2 + sin(3*x)^2*sinh(3*y)^2/400)
  u: sin(k*(5*a - 12*b)/13) + cos(k*(3*a + 4*b)/5)
domain: {x: [-0.5, 0.5], y: [-0.5, 0.5]}
mesh: {leaves: n}
equation: {helmholtz: {wavenumber: k*index}}
boundary: {all: {dirichlet: u}}
output: {points: [[0.1, 0.2]]}
