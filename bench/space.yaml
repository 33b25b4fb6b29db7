# A cube of w wavelengths each way, whose squared index varies by 10%, on n leaves of order q each way.
define:
  w: 10
  n: 4
  q: 14
  k: 2*pi*w
  squared: k^2*(1 + sin(3*x + y)*cos(y - 2*z)/10)
  u: sin(k*(2*x + 3*y + 6*z)/7) + cos(k*(6*x - 2*y + 3*z)/7)
domain: {x: [0, 1], y: [0, 1], z: [0, 1]}
mesh: {leaves: n, order: q}
equation: {c11: 1, c22: 1, c33: 1, c: -squared}
load: (k^2 - squared)*u
boundary: {all: {dirichlet: u}}
exact: u
