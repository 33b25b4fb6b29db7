"""The bands of a square lattice of dielectric rods, for an electric field along the rods."""

import hps
import matplotlib.pyplot as plt
import numpy as np

# As p runs from 0 to 3, the Bloch phases go round the zone: Gamma, X, M, Gamma.
path = np.linspace(0, 3, 25)
along_x = {"periodic": {"phase": "pi*min(min(p, 1), 3 - p)"}}
along_y = {"periodic": {"phase": "pi*max(0, min(p - 1, 3 - p))"}}
crystal = hps.Problem(
    sweep={"p": path},
    shapes={"rod": {"circle": {"center": [0, 0], "radius": 0.2}}},
    domain={"x": [-0.5, 0.5], "y": [-0.5, 0.5]},
    mesh={"leaves": 2, "order": 8},
    equation={"diffusion": 1},
    boundary={"xmin": along_x, "xmax": along_x, "ymin": along_y, "ymax": along_y},
    eigen={"count": 5, "weight": "if(rod, 8.9, 1)"},
)
frequencies = np.sqrt(abs(hps.eigenvalues(crystal).values)) / (2 * np.pi)

top, bottom = frequencies[:, 0].max(), frequencies[:, 1].min()
print(f"The first gap runs from {top:.4f} to {bottom:.4f}.")
plt.plot(path, frequencies, ".-", color="tab:blue")
plt.axhspan(top, bottom, color="tab:orange", alpha=0.3)
plt.xticks(range(4), ["Γ", "X", "M", "Γ"])
plt.axis((0, 3, 0, 0.8))
plt.ylabel("frequency, ωa / 2πc")
plt.savefig("band-diagram.png")
