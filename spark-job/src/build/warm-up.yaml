# The launcher solves this once, to learn which classes a solve loads.
grids:
  index: {file: warm-up.txt, spacing: [0.5, 0.5]}
domain: {x: [0, 1], y: [0, 1]}
mesh: {leaves: [10, 10], order: 8}
equation: {helmholtz: {wavenumber: 6*index, background: 6, incident: exp(6*i*x)}}
sources: {from: [0.2, 0.1], to: [0.8, 0.1], count: 5}
boundary: {ymin: {dirichlet: 0}, all: absorbing}
output: {points: [[0.5, 0.5]], grid: [8, 8]}
