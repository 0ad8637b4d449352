"""Write the students, the word pieces that they share, and the teachers' layers."""

from pathlib import Path

from spacy_chunkers import storage
from spacy_chunkers.bundles.languages import PIECES_FILE, model_file, teacher_file

from ..distil.quantize import calibrated
from ..distil.teaching.export import write_teacher
from .recipe import recipe_for, recipes_for


def _write(path: Path, state: storage.State) -> None:
    with storage.atomic_write(path) as file:
        file.write(storage.pack(state, storage.FORMAT_VERSION))


def write_students(work: Path, folder: Path) -> None:
    for recipe in recipes_for(work):
        state = storage.unpack(calibrated(recipe, work))
        table = state["weights"]["network"]["embedding"]["pieces"].pop("table")
        _write(folder / model_file(recipe.family), state)
    _write(folder / PIECES_FILE, table)


def write_teachers(work: Path, encoder: Path, folder: Path) -> None:
    for recipe in (recipe_for(work), *recipes_for(work)):
        write_teacher(recipe, work, encoder, folder / teacher_file(recipe.family))
