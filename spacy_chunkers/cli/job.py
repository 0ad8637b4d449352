"""Chunking one stream of records, without letting a bad record lose the rest."""

import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import IO, Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from .. import formats
from ..errors import ChunkerError
from ..fileio.records import Record, Records, TextOptions
from ..fileio.source import Source
from .common import chunker_for, load_pipeline

_LOADING = threading.Lock()


@lru_cache(maxsize=1)
def _load_once(model: str, settings: tuple[str, ...], spans_key: str | None, run: str) -> Language:
    return load_pipeline(model, settings, spans_key)


@dataclass
class Tally:
    """What became of some records. `report` is told of each fault."""

    report: Callable[[str], None]
    n_texts: int = 0
    n_faults: int = 0

    def add_fault(self, fault: object) -> None:
        self.n_faults += 1
        self.report(str(fault))

    @property
    def every_record_failed(self) -> bool:
        """That points to a wrong option, so the output should not count as a result."""
        return self.n_faults > 0 and self.n_texts == 0


@dataclass(frozen=True, kw_only=True)
class Job:
    """All that a worker needs to know. `run` keeps a lasting worker from reusing an old model."""

    model: str
    settings: tuple[str, ...]
    spans_key: str | None
    input_format: str | None
    output_format: str
    encoding: str | None
    lines: bool
    text_key: str
    batch_size: int
    run: str

    def pipeline(self) -> Language:
        """Loaded once per process."""
        with _LOADING:
            return _load_once(self.model, self.settings, self.spans_key, self.run)

    def records(self, path: Path, stream: IO[bytes] | None = None) -> Records:
        source = Source(path, self.encoding, stream)
        format = formats.table().get(self.input_format or "") or formats.detect_texts(source)
        assert format.read_texts is not None
        options = TextOptions(self.pipeline().vocab, self.lines, self.text_key)
        return format.read_texts(source, options)

    def output(self, records: Iterable[Record | ChunkerError], tally: Tally) -> Iterator[bytes]:
        """The formatted results."""
        write = formats.table()[self.output_format].write
        assert write is not None
        key = chunker_for(self.pipeline(), self.spans_key, self.model).key
        return write(self._results(records, tally), key)

    def _results(
        self, records: Iterable[Record | ChunkerError], tally: Tally
    ) -> Iterator[tuple[Doc, dict[str, Any]]]:
        nlp = self.pipeline()
        for batch in minibatch(records, self.batch_size):
            good = [record for record in batch if isinstance(record, Record)]
            try:
                docs: list[Any] = list(nlp.pipe([r.content for r in good], batch_size=len(batch)))
            except ValueError:  # find the records at fault
                docs = [_attempt(nlp, record) for record in good]
            outcomes = iter(docs)
            for record in batch:
                outcome = next(outcomes) if isinstance(record, Record) else record
                if isinstance(outcome, Doc):
                    tally.n_texts += len(outcome) > 0
                    yield outcome, record.fields
                else:
                    tally.add_fault(outcome)


def _attempt(nlp: Language, record: Record) -> Doc | ChunkerError:
    try:
        return nlp(record.content)
    except ValueError as error:
        return ChunkerError(f"{record.place}: {error}")
