"""The PyTorch function. These tests are skipped where PyTorch is not installed."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import LOADED, cached_rdds

import hps

torch = pytest.importorskip("torch")


@pytest.fixture(scope="module")
def inversion() -> hps.Inversion:
    return hps.inversion(LOADED)


def test_the_gradient_is_that_of_differences(inversion: hps.Inversion) -> None:
    model = torch.tensor(inversion.start, requires_grad=True)
    assert torch.autograd.gradcheck(
        inversion.torch_data, model, eps=1e-4, atol=1e-8, rtol=1e-4, fast_mode=True
    )


def test_a_loss_that_is_kept_holds_no_build(inversion: hps.Inversion) -> None:
    before = cached_rdds()
    a = torch.tensor(2.0, requires_grad=True)
    u = inversion.torch_data({"g": np.ones((3, 2)), "a": a})
    loss = (u * u.conj()).real.mean()
    assert cached_rdds() - before
    loss.backward()
    # The loss is 1 / (a^2 + 64).
    assert_allclose(a.grad, -4 / 68**2, rtol=1e-4)
    inversion.at(inversion.start).close()
    assert cached_rdds() <= before


def test_second_derivatives_are_refused(inversion: hps.Inversion) -> None:
    model = torch.tensor(inversion.start, requires_grad=True)
    with pytest.raises(hps.HpsError, match="first derivatives only"):
        torch.autograd.grad(inversion.torch_data(model).real.sum(), model, create_graph=True)
