import io
import sys
from types import SimpleNamespace

import pytest

from spacy_chunkers.cli import main


@pytest.fixture
def cli(monkeypatch, capfd, tmp_path):
    """Run the command in this process, in a scratch folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b"", fails=False):
        monkeypatch.setattr(sys, "argv", ["spacy-chunkers", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with pytest.raises(SystemExit) as stopped:
            main()
        out, err = capfd.readouterr()
        assert bool(stopped.value.code) == fails, f"{stopped.value.code}{out}{err}"
        return SimpleNamespace(out=out, err=f"{err}{stopped.value.code or ''}")

    return run
