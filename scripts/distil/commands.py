"""The general steps as commands. Each imports PyTorch only when it runs."""

from pathlib import Path
from typing import Annotated

import typer

from .recipe import Recipe

Work = Annotated[Path, typer.Argument(help="The folder for the steps' results.")]
Encoder = Annotated[Path, typer.Argument(help="A BERT encoder's folder, as all-MiniLM-L6-v2's.")]


def steps_of(recipe: Recipe) -> typer.Typer:
    """A recipe adds its own `convert`, which writes the parts."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, no_args_is_help=True)

    @app.command()
    def teach(work: Work, encoder: Encoder, epochs: int = 3) -> None:
        """Fine-tune the teacher on the gold."""
        from .teach import teach

        teach(recipe, work, encoder, epochs)

    @app.command()
    def label(work: Work, encoder: Encoder) -> None:
        """Have the teacher label all the text."""
        from .teach import label

        label(recipe, work, encoder)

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

        distil(recipe, work, epochs, Path(vectors) if vectors else None)

    @app.command()
    def quantize(work: Work, output: Path) -> None:
        """Calibrate the student, and write it to OUTPUT as integers."""
        from .quantize import quantize

        quantize(recipe, work, output)

    @app.command()
    def pieces(encoder: Encoder, output: Path) -> None:
        """Write the encoder's word-piece vectors to OUTPUT."""
        from .pieces import write_pieces

        write_pieces(encoder, output)

    return app
