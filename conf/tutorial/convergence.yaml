# A problem with a known solution: a cylindrical wave from a point outside the square.
define:
  n: 4    # leaves along each side
  q: 8    # the order
  k: 40
  wave: hankel1(0, k*hypot(x + 0.5, y - 0.3))
domain: {x: [0, 1], y: [0, 1]}
mesh: {leaves: n, order: q}
equation:
  helmholtz: {wavenumber: k}
boundary:
  all: {dirichlet: wave}
exact: wave
