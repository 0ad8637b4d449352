"""`python -m scripts.english STEP`. A step that is run again goes on from where it stopped."""

from pathlib import Path
from typing import Annotated

import typer

from ..distil.commands import Encoder, Work
from .recipe import RECIPE

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, no_args_is_help=True)


@app.command()
def convert(data: Path, work: Work) -> None:
    """Turn the corpora in DATA into natural text on spaCy's tokens."""
    from .convert import convert

    convert(data, work)


@app.command()
def teach(work: Work, encoder: Encoder, epochs: int = 7) -> None:
    """Encode the gold, and train the teacher on its features."""
    from ..distil.teaching.teach import teach

    teach(RECIPE, work, encoder, epochs)


@app.command()
def teacher(work: Work, encoder: Encoder, output: Path) -> None:
    """Calibrate the teacher, and write its own layers to OUTPUT."""
    from ..distil.teaching.export import write_teacher

    write_teacher(RECIPE, work, encoder, output)


@app.command()
def label(work: Work, encoder: Encoder) -> None:
    """Have the teacher label the text. If the teacher of phrases is trained, it labels it too."""
    from ..distil.teaching.label import label
    from .phrases.label import text_labeller

    label(RECIPE, work, encoder, listener=text_labeller(work))


@app.command()
def shorten(work: Work) -> None:
    """Cut terse lines out of the labelled text."""
    from .shorten import shorten

    shorten(work)


@app.command()
def distil(
    work: Work,
    epochs: int = 8,
    vectors: Annotated[
        str, typer.Option(help="Word vectors to start from, in GloVe's format.")
    ] = "",
) -> None:
    """Train the student on the gold and the teacher's labels."""
    from ..distil.distil import distil

    distil(RECIPE, work, epochs, Path(vectors) if vectors else None)


@app.command()
def quantize(work: Work, output: Path) -> None:
    """Calibrate the student, and write it to OUTPUT as integers."""
    from ..distil.quantize import quantize

    quantize(RECIPE, work, output)


@app.command()
def pieces(encoder: Path, output: Path) -> None:
    """Write the word-piece vectors of a BERT ENCODER, such as all-MiniLM-L6-v2, to OUTPUT."""
    from ..distil.pieces import write_pieces

    write_pieces(encoder, output)


if __name__ == "__main__":
    app()
