"""What the chunker and the tagger share: training, saving, and writing tags."""

import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import Model, Optimizer

from ..arrays import Prediction
from ..errors import ChunkerError
from ..models.interface import Learner, learner_of
from ..storage import atomic_write
from .extract import Layout, extract
from .gold import Gold, Pair, as_pairs

MODEL_FILE = "model.bin"


@dataclass
class Annotations:
    """What `predict` hands to `set_annotations`."""

    prediction: Prediction
    layout: Layout


class Component(TrainablePipe):
    """A spaCy component around a `Learner`."""

    def __init__(
        self, vocab: Vocab, model: Model, name: str, overwrite: bool, scorer: Callable | None
    ) -> None:
        super().__init__(vocab, model, name)
        learner_of(model)
        self.overwrite, self.scorer = overwrite, scorer
        self._has_seen_gold = False

    @property
    def learner(self) -> Learner:
        return learner_of(self.model)

    def _read_gold(self, pairs: Sequence[Pair]) -> Gold:
        """The gold of the annotated pairs."""
        raise NotImplementedError

    def _check_gold(self, gold: Gold, pairs: Sequence[Pair]) -> None:
        """Refuse data that gives nothing to learn."""
        if self.learner.writes_tags and not gold.tag_names:
            raise ChunkerError(
                f"'{self.name}' learns tags, and the training data has none. Set token.tag_ on "
                "the gold Docs, or name a tag column when you read the CoNLL file."
            )

    def _add_strings(self) -> None:
        for name in (*self.learner.labels, *self.learner.tags):
            self.vocab.strings.add(name)

    @contextmanager
    def _learning(self, gold: Gold, *, afresh: bool) -> Iterator[Learner]:
        """Give the learner the gold's labels. A refused batch or failed fit changes nothing."""
        learner = self.learner
        before: dict[str, Any] = {"labels": list(learner.labels), "tags": list(learner.tags)}
        if afresh:
            before = vars(learner) | before
            learner.reset()
        try:
            learner.extend(gold.labels, list(gold.tag_names.values()))
            yield learner
        except BaseException as error:
            if afresh or isinstance(error, ChunkerError):
                vars(learner).update(before)
            raise
        self._add_strings()

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """Forget any training and find the labels. Reads no features and does not train."""
        pairs = as_pairs(get_examples())
        gold = self._read_gold(pairs)
        # Given no data, as in `spacy assemble`, spaCy passes this one placeholder.
        has_data = len(pairs) != 1 or pairs[0][1].text != "x y z "
        if has_data and not self.learner.pretrained:
            self._check_gold(gold, pairs)
        self.learner.reset()
        if not self.learner.pretrained:  # whose weights have no room for new labels until it trains
            self.learner.extend(gold.labels, list(gold.tag_names.values()))
        self._add_strings()
        self._has_seen_gold = bool(gold.docs)

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Learn from a batch. The learners have their own rules, so `drop` and `sgd` are unused."""
        losses = {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        pairs = as_pairs(examples)
        gold = self._read_gold(pairs)
        if pairs and not gold.docs and not self._has_seen_gold:
            try:
                self._check_gold(gold, pairs)
            except ChunkerError as error:
                if not self.learner.is_trained:
                    raise
                warnings.warn(f"{error} If it should not learn, freeze it.", stacklevel=2)
        with suppress(_NothingToLearn):
            losses[self.name] += self._train(gold, afresh=False)
        return losses

    def fit(self, docs: Iterable[Doc | Example]) -> Self:
        """Train from the start on gold Docs, with the model's whole recipe."""
        pairs = as_pairs(docs)
        gold = self._read_gold(pairs)
        self._check_gold(gold, pairs)
        self._train(gold, afresh=True)
        return self

    def _train(self, gold: Gold, *, afresh: bool) -> float:
        with self._learning(gold, afresh=afresh) as learner:
            data = gold.arrays(learner, self.name)
            if not len(data):
                raise _NothingToLearn(
                    f"'{self.name}' has no sentence to learn from. A sentence needs words, and "
                    "for a model that writes tags, a gold tag on each of them."
                )
            learner.check_gold(data)
            self._has_seen_gold = True
            if not afresh:
                return learner.update(data)
            learner.fit(data)
            return 0.0

    def predict(self, docs: Iterable[Doc]) -> Annotations:
        """Run the model. The Docs stay as they are."""
        learner = self.learner
        if not learner.is_trained:
            raise ChunkerError(
                f"'{self.name}' has not been trained. Call its fit(docs), train it with "
                "`spacy train`, or use english_chunker, which ships trained."
            )
        sentences, layout = extract(list(docs), learner.inputs, self.name)
        learner.check_lengths(sentences)
        return Annotations(
            self.model.predict(sentences) if len(sentences) else Prediction(), layout
        )

    def _set_tags(self, docs: Sequence[Doc], annotations: Annotations) -> None:
        layout, predicted = annotations.layout, annotations.prediction.tags
        if predicted is None or not self.learner.writes_tags:
            return
        for vocab in {id(doc.vocab): doc.vocab for doc in docs}.values():
            hashes = np.array([vocab.strings.add(tag) for tag in self.learner.tags], np.uint64)
        tags = np.concatenate([doc.to_array("TAG") for doc in docs])
        chosen = slice(None) if self.overwrite else tags[layout.visible] == 0
        tags[layout.visible[chosen]] = hashes[predicted[chosen]]
        edges = layout.doc_offsets.tolist()
        for doc, start, end in zip(docs, edges, edges[1:], strict=False):
            if start < end:
                doc.from_array(["TAG"], tags[start:end])

    def to_bytes(self, *, exclude: Collection[str] = ()) -> bytes:
        return self.learner.to_bytes()

    def from_bytes(self, bytes_data: bytes, *, exclude: Collection[str] = ()) -> Self:
        if "model" not in exclude:
            self.learner.from_bytes(bytes_data)
            self._add_strings()
        return self

    def to_disk(self, path: str | Path, *, exclude: Collection[str] = ()) -> None:
        with atomic_write(Path(path) / MODEL_FILE) as file:
            file.write(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Collection[str] = ()) -> Self:
        file = Path(path) / MODEL_FILE
        try:
            return self.from_bytes(file.read_bytes(), exclude=exclude)
        except FileNotFoundError:
            raise ChunkerError(f"{file} is missing. Restore it, or save the model again.") from None
        except ChunkerError as error:
            raise ChunkerError(f"{file}: {error}") from None


class _NothingToLearn(ChunkerError):
    """An error for `fit`, and no more than an empty batch for `update`."""
