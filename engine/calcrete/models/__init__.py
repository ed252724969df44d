"""The models. Every file here that defines `model` is one; the others hold what they share."""

import importlib
import pkgutil
from functools import cache

from calcrete.calc.model import Model


@cache
def all_models() -> dict[str, Model]:
    modules = (importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__))
    return {module.model.name: module.model for module in modules if hasattr(module, "model")}
