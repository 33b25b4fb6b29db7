import hps
import matplotlib.pyplot as plt

lens = hps.Problem(
    domain={"x": [-1, 1], "y": [-1, 1]},
    mesh={"leaves": 8},
    equation={"helmholtz": {"wavenumber": "30*(1 + 0.5*exp(-8*(x^2 + y^2)))"}},
    boundary={"all": "absorbing"},
)
hps.build(lens).solve(sources=[[-0.8, 0]]).plot()
plt.savefig("lens.png")
