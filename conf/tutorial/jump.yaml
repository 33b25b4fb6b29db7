# Heat flows through two materials, which meet at x = 0.3. The exact solution has a kink there.
define:
  n: 4    # leaves along each side
  u: if(x < 0.3, x, 0.3 + (x - 0.3)/10)
domain: {x: [0, 1], y: [0, 1]}
mesh: {leaves: n, order: 12, fit: false}
equation:
  diffusion: if(x < 0.3, 1, 10)
boundary:
  all: {neumann: 0}
  xmin: {dirichlet: u}
  xmax: {dirichlet: u}
exact: u
