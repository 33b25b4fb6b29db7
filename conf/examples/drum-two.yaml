# Another shape than that of drum-one.yaml, with the same eigenvalues. Run it with hps eigen.
shapes:
  drum: {polygon: [[2, 0], [2, 2], [4, 2], [6, 4], [4, 6], [4, 4], [0, 4], [0, 2]]}
domain: {shape: drum}
mesh: {tolerance: 1.0e-5, order: 10}
equation: {c11: 1, c22: 1}
boundary: {all: {dirichlet: 0}}
eigen: {count: 6}
output: {grid: [241, 241]}
