"""Chunking one stream of records, without letting a bad record lose the rest."""

import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from ..corpus.records import Record, RecordReader
from ..corpus.writers import FORMATS
from ..errors import ChunkerError
from .common import load_pipeline, spans_keys

_LOADING = threading.Lock()


@lru_cache(maxsize=1)
def _load_once(model: str, run: str) -> Language:
    return load_pipeline(model)


@dataclass(frozen=True)
class Job:
    """All that a worker needs to know. `run` keeps a lasting worker from reusing an old model."""

    model: str
    format: str
    spans_key: str | None
    reader: RecordReader
    batch_size: int
    run: str

    @property
    def nlp(self) -> Language:
        """The pipeline, loaded once per process."""
        with _LOADING:
            return _load_once(self.model, self.run)

    @property
    def key(self) -> str:
        keys = spans_keys(self.nlp)
        if not keys or self.spans_key not in (None, *keys):
            raise ChunkerError(
                f"The chunkers of {self.model} write the spans keys {keys}. Give a pipeline with "
                "a chunker, and one of its keys as --spans-key."
            )
        return self.spans_key or keys[-1]

    def output(
        self, records: Iterable[Record | ChunkerError], report: Callable[[str], None]
    ) -> Iterator[bytes]:
        """The formatted results. `report` is told of each bad record."""
        return FORMATS[self.format][1](self._results(records, report), self.key)

    def _results(
        self, records: Iterable[Record | ChunkerError], report: Callable[[str], None]
    ) -> Iterator[tuple[Doc, dict[str, Any]]]:
        nlp = self.nlp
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
                    yield outcome, record.fields
                else:
                    report(str(outcome))


def _attempt(nlp: Language, record: Record) -> Doc | ChunkerError:
    try:
        return nlp(record.content)
    except ValueError as error:
        return ChunkerError(f"{record.place}: {error}")
