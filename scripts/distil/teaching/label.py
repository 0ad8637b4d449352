"""Have the teacher label the text."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch

from ..parts import Part, load_part, save
from ..recipe import Recipe
from .encoder import FrozenEncoder
from .features import features_of, has_kept_features, on_every_core
from .teach import load_teacher

#: How many of the likeliest tags of each token are kept.
KEPT_TAGS = 4
#: Is given a part's name, the part, and its features.
Listener = Callable[[str, Part, np.ndarray], None]


def _waiting(recipe: Recipe, work: Path) -> list[str]:
    """The names of the parts, the largest first."""
    names = [name for name in recipe.parts_in(work) if name not in recipe.unlabelled]
    names.sort(key=lambda name: -(work / "parts" / f"{name}.bin").stat().st_size)
    return [name for name in names if not (work / "labels" / f"{name}.bin").exists()]


def _save_labels(work: Path, name: str, distributions: tuple[np.ndarray, np.ndarray]) -> None:
    labels = {}
    for kind, chances in zip(("chunk", "class"), distributions, strict=True):
        likeliest = torch.from_numpy(chances).topk(KEPT_TAGS)
        labels[f"{kind}_tags"] = likeliest.indices.numpy().astype(np.uint8)
        labels[f"{kind}_chances"] = likeliest.values.numpy().astype(np.float16)
    save(work / "labels" / f"{name}.bin", labels)
    print(f"Labelled {name}", flush=True)


def label(recipe: Recipe, work: Path, folder: Path, listener: Listener | None = None) -> None:
    """Encoding is the long part, so a `listener` can put the features to a second use."""
    waiting = _waiting(recipe, work)
    if not waiting:
        return
    are_kept = all(has_kept_features(work, name) for name in waiting)
    encoder = None if are_kept else FrozenEncoder(folder)
    teacher = load_teacher(recipe, work)

    def label_part(name: str) -> None:
        part = load_part(work, name)
        features = features_of(encoder, work, name, part)
        if listener is not None:
            listener(name, part, features)
        _save_labels(work, name, teacher.distributions(part, features))

    on_every_core(label_part, waiting)
