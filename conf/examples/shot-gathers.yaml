# Traces in time: two shots over a faster layer, under a free surface. In metres and seconds.
define:
  f: 10  # for hps solve; hps seismograms chooses its own frequencies
domain:
  x: [0, 1600]
  y: [0, 600]
mesh:
  leaves: [6, 3]
  order: 16
equation:
  helmholtz:
    frequency: f
    velocity: if(y < 320, 1800, 3000)
sources: [[400, 40], [1200, 40]]
boundary:
  all: absorbing
  ymin: {dirichlet: 0}
seismograms:
  wavelet: {ricker: 8}
  length: 1.3
output:
  points: {from: [10, 20], to: [1590, 20], count: 80}
