# The first of Gordon, Webb and Wolpert's two drums that sound alike. Run it with hps eigen.
shapes:
  drum: {polygon: [[0, 0], [2, 0], [2, 2], [4, 2], [6, 4], [4, 4], [4, 6], [0, 2]]}
domain: {shape: drum}
mesh: {tolerance: 1.0e-5, order: 10}
equation: {diffusion: 1}
boundary:
  all: {dirichlet: 0}
eigen: {count: 6}
output: {grid: [241, 241]}
