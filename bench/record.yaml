# 1000 x 1000 wavelengths of the benchmarks' variable medium, at 7 points to a wavelength.
define:
  k: 2000*pi
  n: 360
  a: x + sin(3*x)*cosh(3*y)/100
  b: y + cos(3*x)*sinh(3*y)/100
  index: sqrt((3*cos(3*x)*cosh(3*y)/100 + 1)^2 + 9*sin(3*x)^2*sinh(3*y)^2/10000)
  u: sin(k*(5*a - 12*b)/13) + cos(k*(3*a + 4*b)/5)
domain: {x: [-0.5, 0.5], y: [-0.5, 0.5]}
mesh: {leaves: n}
equation: {helmholtz: {wavenumber: k*index}}
boundary: {all: {dirichlet: u}}
exact: u
