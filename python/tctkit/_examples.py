"""The built-in problems and models."""

from . import _native
from .errors import ModelError


def _example(name: str, *, of_models: bool) -> str:
    """The text of the model with this name, or else of the problem."""
    examples = dict(_native.examples(of_models))
    if name not in examples:
        raise ModelError(f"there is no example {name!r}; they are {', '.join(examples)}")
    return examples[name]
