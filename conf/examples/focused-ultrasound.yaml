# Three dimensions: ultrasound at 300 kHz is focused through a flat layer of skull. Units are SI.
# The planes x = 0 and y = 0 are mirrors, so a quarter of the field is enough.
define:
  f: 300e3
  k: 2*pi*f/1500                     # in water, and in the tissue behind the bone
  bone: (z > 0.002)*(z < 0.007)
  aperture: exp(-((x^2 + y^2)/0.0095^2)^2)
  path: sqrt(x^2 + y^2 + 0.012^2)    # from the transducer to the target, 12 mm deep
  drive: 1e5*aperture*exp(-i*k*path) # in pascals
domain: {x: [0, 0.016], y: [0, 0.016], z: [0, 0.022]}
mesh: {leaves: [2, 2, 2], order: 11}
equation:
  helmholtz:
    wavenumber: if(bone, 2*pi*f/2800 + 28*i, k)   # bone absorbs 28 Np/m, or 2.4 dB/cm
    density: if(bone, 1850, 1000)
boundary:
  zmin: {robin: {a: -i*k, b: 1, value: -2*i*k*drive}}   # sends the wave in, and lets echoes out
  xmin: {neumann: 0}
  ymin: {neumann: 0}
  all: absorbing
output:
  points: {from: [0, 0, 0.008], to: [0, 0, 0.022], count: 15}
  grid: [49, 49, 67]
  part: abs
  depth: true
