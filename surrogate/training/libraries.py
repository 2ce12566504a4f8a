"""What can be trained on this machine. The light install has no TensorFlow, and nor has any install on Intel Macs."""

import importlib

from monopile_loads.errors import InputError, argument, log
from surrogate.training.settings import Recipe

NO_TENSORFLOW = "TensorFlow is not installed here or can't be loaded. The light install and Intel Macs go without it."


def _can_import(module: str) -> bool:
    try:
        importlib.import_module(module)
    except ImportError as error:
        log.debug("%s can't be imported: %s", module, error)
        return False
    return True


def has_tensorflow() -> bool:
    return _can_import("surrogate.training.network")


def available_kind(recipe: Recipe) -> str:
    """The kind of model to train. What was asked for by name is never replaced."""
    if recipe.search and not (has_tensorflow() and _can_import("keras_tuner")):
        raise InputError(
            f"{argument('search', recipe.search)} needs TensorFlow and keras-tuner, which are not both installed here "
            "(the light install and Intel Macs go without them). Leave the search out, or install them."
        )
    if recipe.kind == "lightgbm" or has_tensorflow():
        return recipe.kind or "network"
    if recipe.kind == "network" or recipe.loss == "minkowski":
        asked = argument("kind", "network") if recipe.kind else argument("loss", "minkowski")
        raise InputError(
            f"{asked} needs TensorFlow. {NO_TENSORFLOW} Leave it out to train with LightGBM, or train on another "
            "machine: the emulator then runs on this one too."
        )
    log.warning("%s LightGBM is used in place of the network.", NO_TENSORFLOW)
    return "lightgbm"
