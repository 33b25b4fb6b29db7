"""An inversion's data as a function that PyTorch differentiates. It is imported at the first use."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

from hps._errors import BadInputError, HpsError, optional

if TYPE_CHECKING:
    from hps._inversion import Inversion


def data(inversion: Inversion, model: Any) -> Any:
    torch = optional("torch")
    if isinstance(model, Mapping):
        model = _packed(inversion, model)
    if not torch.is_tensor(model):
        raise BadInputError(
            f"model: expected a tensor or a mapping of them, but found a {type(model).__name__}"
        )
    return _function().apply(_on_host(model, "model"), inversion).to(model.device)


def _packed(inversion: Inversion, given: Mapping[str, Any]) -> Any:
    """As `Inversion.pack`, by operations that PyTorch follows."""
    torch = optional("torch")
    inversion._unknowns.require_names(given, "model")
    tensors = {name: value for name, value in given.items() if torch.is_tensor(value)}
    constants = inversion.pack({name: given[name] for name in given.keys() - tensors.keys()})
    parts = {
        name: torch.as_tensor(value, dtype=torch.float64)
        for name, value in inversion.unpack(constants).items()
    }
    for name, tensor in tensors.items():
        inversion._unknowns.require_shape(name, tuple(tensor.shape), "model")
        parts[name] = _on_host(tensor, f"model.{name}")
    device = next((tensor.device for tensor in tensors.values()), "cpu")
    return torch.cat([part.reshape(-1) for part in parts.values()]).to(device)


def _on_host(tensor: Any, key: str) -> Any:
    if tensor.is_complex():
        raise BadInputError(f"{key}: the values are complex, and unknowns are real")
    return tensor.cpu().double()


@cache
def _function() -> Any:
    torch = optional("torch")

    class SurveyData(torch.autograd.Function):  # type: ignore[misc, name-defined]
        @staticmethod
        def forward(ctx: Any, model: Any, inversion: Inversion) -> Any:
            # The builds hang on a saved tensor, which PyTorch drops after the last backward pass.
            # On ctx, they would live as long as any loss that the user keeps.
            saved = model.detach().clone()
            saved.linearization = inversion.at(saved.numpy())
            ctx.save_for_backward(saved)
            ctx.inversion = inversion
            return torch.from_numpy(saved.linearization.data())

        @staticmethod
        def backward(ctx: Any, cotangent: Any) -> tuple[Any, None]:
            if torch.is_grad_enabled():
                raise HpsError(
                    "hps gives first derivatives only, so its gradient has no graph; leave out"
                    " create_graph=True, and use Inversion.jacobian for Gauss-Newton products"
                )
            (saved,) = ctx.saved_tensors
            # Hooks on saved tensors, as for checkpoints, may give back a plain copy.
            at = getattr(saved, "linearization", None) or ctx.inversion.at(saved.numpy())
            gradient = at.adjoint_times(cotangent.resolve_conj().resolve_neg().numpy())
            return torch.from_numpy(gradient).reshape(saved.shape), None

    return SurveyData
