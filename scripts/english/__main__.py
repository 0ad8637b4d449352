"""`python -m scripts.english STEP`. A step that is run again goes on from where it stopped."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, no_args_is_help=True)

Work = Annotated[Path, typer.Argument(help="The folder for the steps' results.")]
Encoder = Annotated[Path, typer.Argument(help="A BERT encoder's folder, as all-MiniLM-L6-v2's.")]


@app.command()
def convert(data: Path, work: Work) -> None:
    """Turn the corpora in DATA into natural text on spaCy's tokens."""
    from .convert import convert

    convert(data, work)


@app.command()
def teach(work: Work, encoder: Encoder, epochs: int = 3) -> None:
    """Fine-tune the teacher on the gold."""
    from .teach import teach

    teach(work, encoder, epochs)


@app.command()
def label(work: Work, encoder: Encoder) -> None:
    """Have the teacher label all the text."""
    from .teach import label

    label(work, encoder)


@app.command()
def shorten(work: Work) -> None:
    """Cut terse lines out of the labelled text. Run `label` again after it."""
    from .shorten import shorten

    shorten(work)


@app.command()
def distil(
    work: Work,
    epochs: int = 6,
    vectors: Annotated[
        str, typer.Option(help="Word vectors to start from, in GloVe's format.")
    ] = "",
) -> None:
    """Train the student on the gold and the teacher's labels."""
    from .distil import distil

    distil(work, epochs, Path(vectors) if vectors else None)


@app.command()
def quantize(work: Work, output: Path) -> None:
    """Calibrate the student, and write it to OUTPUT as integers."""
    from .quantize import quantize

    quantize(work, output)


@app.command()
def pieces(encoder: Encoder, output: Path) -> None:
    """Write the encoder's word-piece vectors to OUTPUT."""
    from .pieces import write_pieces

    write_pieces(encoder, output)


if __name__ == "__main__":
    app()
