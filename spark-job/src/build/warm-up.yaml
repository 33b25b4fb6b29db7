# The launcher solves this once, to learn which classes a solve loads.
domain: {x: [0, 1], y: [0, 1]}
mesh: {leaves: [6, 6], order: 8}
equation: {helmholtz: {wavenumber: 6 + exp(-40*((x - 0.5)^2 + (y - 0.5)^2)), background: 6, incident: exp(6*i*x)}}
boundary: {all: absorbing}
output: {points: [[0.5, 0.5]], grid: [8, 8]}
