"""`python -m scripts.languages STEP`. A step that is run again goes on from where it stopped."""

from pathlib import Path
from typing import Annotated

import typer

from ..distil.commands import Encoder, Work
from .recipe import SHARED_EPOCHS, recipe_for, recipes_for

Data = Annotated[Path, typer.Argument(help="A folder per language, named by spaCy's code.")]

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, no_args_is_help=True)


@app.command()
def convert(
    data: Data,
    work: Work,
    tokens: Annotated[int, typer.Option(help="Per language, in gold and text together.")] = 200_000,
) -> None:
    """Turn the treebanks and the text into sentences of spaCy's tokens."""
    from .convert import convert

    convert(data, work, tokens)


@app.command()
def encode(work: Work, encoder: Encoder) -> None:
    """Keep the encoder's features of all the text, so that another teacher can label it quickly."""
    from ..distil.teaching.features import keep_all_features

    keep_all_features(recipe_for(work), work, encoder)


@app.command()
def teach(
    work: Work, encoder: Encoder, shared_epochs: int = SHARED_EPOCHS, epochs: int = 4
) -> None:
    """Encode the gold, train a teacher for all languages, and from that one for each family."""
    from ..distil.teaching.teach import teach

    shared = recipe_for(work)
    teach(shared, work, encoder, shared_epochs)
    for recipe in recipes_for(work):
        teach(recipe, work, encoder, epochs, base=shared)


@app.command()
def label(work: Work, encoder: Encoder) -> None:
    """Have the teacher label all the text."""
    from ..distil.teaching.label import label

    for recipe in recipes_for(work):
        label(recipe, work, encoder)


@app.command()
def augment(work: Work) -> None:
    """Make everyday sentences, and copies on other tokens, from the labelled text."""
    from .augment import augment

    augment(work)


@app.command()
def pieces(data: Data, work: Work, encoder: Encoder) -> None:
    """Choose the word pieces that the student reads."""
    from .pieces import write_pieces

    write_pieces(data, work, encoder)


@app.command()
def distil(work: Work, epochs: int = 10) -> None:
    """Train the student on the gold and the teacher's labels."""
    from ..distil.distil import distil

    for recipe in recipes_for(work):
        distil(recipe, work, epochs, vectors=None)


@app.command()
def bundle(data: Data, work: Work, folder: Path) -> None:
    """Calibrate the students, and write them and each language's word lists to FOLDER."""
    from .bundle import write_students
    from .words import write_words

    write_students(work, folder)
    write_words(data, work, folder)


@app.command()
def teachers(work: Work, encoder: Encoder, folder: Path) -> None:
    """Calibrate the teachers, and write their own layers to FOLDER."""
    from .bundle import write_teachers

    write_teachers(work, encoder, folder)


if __name__ == "__main__":
    app()
