"""`python -m scripts.languages STEP`. A step that is run again goes on from where it stopped."""

from pathlib import Path
from typing import Annotated

import typer

from ..distil.commands import Encoder, Work
from .recipe import recipe_for

Data = Annotated[Path, typer.Argument(help="A folder per language, named by spaCy's code.")]

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, no_args_is_help=True)


@app.command()
def convert(
    data: Data,
    work: Work,
    tokens: Annotated[int, typer.Option(help="Per language, in gold and text together.")] = 240_000,
) -> None:
    """Turn the treebanks and the text into sentences of spaCy's tokens."""
    from .convert import convert

    convert(data, work, tokens)


@app.command()
def teach(work: Work, encoder: Encoder, epochs: int = 8) -> None:
    """Encode the gold, and train the teacher on its features."""
    from ..distil.teaching.teach import teach

    teach(recipe_for(work), work, encoder, epochs)


@app.command()
def label(work: Work, encoder: Encoder) -> None:
    """Have the teacher label all the text."""
    from ..distil.teaching.label import label

    label(recipe_for(work), work, encoder)


@app.command()
def pieces(data: Data, work: Work, encoder: Encoder) -> None:
    """Choose the word pieces that the student reads."""
    from .pieces import write_pieces

    write_pieces(data, work, encoder)


@app.command()
def distil(work: Work, epochs: int = 10) -> None:
    """Train the student on the gold and the teacher's labels."""
    from ..distil.distil import distil

    distil(recipe_for(work), work, epochs, vectors=None)


@app.command()
def bundle(data: Data, work: Work, folder: Path) -> None:
    """Calibrate the student, and write it and each language's word lists to FOLDER."""
    from ..distil.quantize import quantize
    from .words import write_words

    quantize(recipe_for(work), work, folder / "model.bin")
    write_words(data, work, folder)


if __name__ == "__main__":
    app()
