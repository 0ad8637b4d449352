"""Write the students, the word pieces that they share, and the teachers' layers."""

from pathlib import Path

import torch

from spacy_chunkers import storage
from spacy_chunkers.bundles.languages import PIECES_FILE, model_file

from ..distil.quantize import calibrated
from ..distil.rounding import quantize_rows
from .recipe import recipe_for, recipes_for

#: The name of the teacher that learned all languages.
SHARED = "shared"


def _write(path: Path, state: storage.State) -> None:
    with storage.atomic_write(path) as file:
        file.write(storage.pack(state, storage.FORMAT_VERSION))


def write_students(work: Path, folder: Path) -> None:
    for recipe in recipes_for(work):
        state = storage.unpack(calibrated(recipe, work))
        table = state["weights"]["network"]["embedding"]["pieces"].pop("table")
        _write(folder / model_file(recipe.family), state)
    _write(folder / PIECES_FILE, table)


def write_teachers(work: Path, folder: Path) -> None:
    """The weights have PyTorch's names. A matrix has a byte per weight and a scale per row."""
    for recipe in (recipe_for(work), *recipes_for(work)):
        saved = torch.load(recipe.checkpoint(work, "teacher"))["model"]
        weights = {
            name: quantize_rows(tensor.numpy()) if tensor.dim() == 2 else tensor.numpy()
            for name, tensor in saved.items()
        }
        state = {
            "weights": weights,
            "labels": recipe.labels,
            "word_classes": recipe.word_classes,
            "spelled_languages": recipe.spelled_languages,
        }
        _write(folder / f"{recipe.family or SHARED}.bin", state)
