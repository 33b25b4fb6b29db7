# The launcher solves this once, to learn which of Spark's classes a solve loads.
domain: {x: [0, 1], y: [0, 1]}
mesh: {leaves: [4, 4], order: 8}
equation: {c11: 1, c22: 1}
load: 1
boundary: {all: {dirichlet: 0}}
output: {points: [[0.5, 0.5]], grid: [8, 8]}
