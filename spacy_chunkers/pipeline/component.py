"""What the components share: training, prediction and saving."""

import warnings
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, Self

from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import Model, Optimizer

from ..arrays import Labelled, Prediction, Sentences
from ..encoders.network.relay import Relay
from ..errors import ChunkerError
from ..learners.abilities import ReadsVocab, SharesItsNetwork, text_rules
from ..learners.checks import check_gold, check_label_counts, check_lengths
from ..learners.interface import Learner, learner_of
from ..learners.saving import is_bundled, load_into, restart, to_bytes, undone_on
from ..storage import State, atomic_write, pack, unpack
from .declarations import requirement
from .followers import Follower
from .reading.extract import Layout, extract
from .reading.gold import Gold, Pair, as_pairs

MODEL_FILE = "model.bin"
_NO_MODEL = {"excluded": "model"}


@cache
def lazily(module: str) -> Any:
    """A module that imports numba, which a pipeline without our components should not wait for."""
    return import_module(f".{module}", __package__)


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
        self._has_seen_gold = self._has_seen_update = False
        self._warned: set[str] = set()

    def requires(self) -> list[str]:
        """What it reads from other components, as `nlp.analyze_pipes` names it."""
        return [needed for name in self.learner.inputs if (needed := requirement(name))]

    def assigns(self) -> list[str]:
        return ["token.tag"] if self.learner.writes_tags else []

    @property
    def learner(self) -> Learner:
        return self.model.attrs["learner"]

    def _equip(self, learner: Learner) -> None:
        """Give a learner what it needs from the component, before it loads or trains."""
        if isinstance(learner, ReadsVocab):
            learner.use_vocab(self.vocab)

    def _restart(self) -> Learner:
        learner = restart(self.model)
        self._equip(learner)
        return learner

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

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """Forget any training and find the labels. Reads no features and does not train."""
        pairs = as_pairs(get_examples())
        gold = self._read_gold(pairs)
        # Given no data, as in `spacy assemble`, spaCy passes one Doc with no annotation.
        is_placeholder = len(pairs) == 1 and not _is_annotated(pairs[0][1])
        if not is_placeholder and not is_bundled(self.model):
            self._check_gold(gold, pairs)
        learner = self._restart()
        if not is_bundled(self.model):  # whose weights have no room for new labels until it trains
            _extend(learner, gold)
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
        self._has_seen_update = True
        pairs = as_pairs(examples)
        gold = self._read_gold(pairs)
        if pairs and not gold.docs and not self._has_seen_gold:
            try:
                self._check_gold(gold, pairs)
            except ChunkerError as error:
                if not self.learner.is_trained:
                    raise
                warnings.warn(f"{error} If it should not learn, freeze it.", stacklevel=2)
        with suppress(_NothingToLearn), undone_on(ChunkerError, self.model):
            data = self._prepare(gold)
            losses[self.name] += self.learner.update(data)
        return losses

    def fit(self, docs: Iterable[Doc | Example]) -> Self:
        """Train from the start on gold Docs, with the model's whole recipe.

        If that fails or is interrupted, the model stays as it was.
        """
        pairs = as_pairs(docs)
        with undone_on(BaseException, self.model):
            learner = self._restart()
            learner.fit(self._prepare(self._checked_gold(pairs)))
        return self

    def _checked_gold(self, pairs: Sequence[Pair]) -> Gold:
        gold = self._read_gold(pairs)
        self._check_gold(gold, pairs)
        return gold

    def _prepare(self, gold: Gold) -> Labelled:
        """Give the learner the gold's labels, and return the checked training arrays."""
        learner = self.learner
        _extend(learner, gold)
        data = gold.arrays(learner, self.name)
        if not len(data):
            raise _NothingToLearn(
                f"'{self.name}' has no sentence to learn from. A sentence needs words, and "
                "for a model that writes tags, a gold tag on each of them."
            )
        check_gold(learner, data)
        self._learn_spellings(gold.docs)
        self._add_strings()
        self._has_seen_gold = True
        return data

    def _learn_spellings(self, docs: Sequence[Doc]) -> None:
        """floret vectors need a word's letters, and Docs may have another vocabulary than ours."""
        if (
            isinstance(self.learner, ReadsVocab)
            and getattr(self.vocab.vectors, "mode", "") == "floret"
        ):
            for doc in docs:
                if doc.vocab is not self.vocab:
                    for word in set(doc.to_array("ORTH").tolist()):
                        self.vocab.strings.add(doc.vocab.strings[word])

    def _inputs(self) -> Sequence[str]:
        """The attributes that prediction reads."""
        return self.learner.inputs

    def predict(self, docs: Iterable[Doc]) -> Annotations:
        """Run the model. The Docs stay as they are."""
        learner = self.learner
        if not learner.is_trained:
            raise ChunkerError(
                f"'{self.name}' has not been trained. Call its fit(docs), train it with "
                "`spacy train`, or use english_chunker, which ships trained."
            )
        docs = list(docs)
        self._learn_spellings(docs)
        sentences, layout = extract(docs, self._inputs(), self.name, text_rules(learner))
        check_lengths(learner, sentences)
        return Annotations(self._run(sentences) if len(sentences) else Prediction(), layout)

    def _relay(self) -> Relay | None:
        """Through which its network's output is shared with another component, if it is."""
        return None

    def _run(self, sentences: Sentences) -> Prediction:
        learner, relay = self.learner, self._relay()
        if relay is not None and isinstance(learner, SharesItsNetwork):
            return learner.predict_beside(sentences, relay)
        return self.model.predict(sentences)

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(message, stacklevel=2)

    def _warn_of_spoilers(self, followers: list[Follower], spoiled: str) -> None:
        for follower in (follower.name for follower in followers if follower.spoils_spans):
            self._warn_once(
                f"'{follower}' changes the tokens after '{self.name}' has run, which leaves "
                f"{spoiled} pointing at the wrong ones. Put '{follower}' before '{self.name}'. "
                "To merge chunks, use merge_chunks."
            )

    def _own_state(self) -> State:
        """What the component saves beside its learner."""
        return {}

    def _set_own_state(self, state: State) -> None:
        pass

    def to_bytes(self, *, exclude: Collection[str] = ()) -> bytes:
        if "model" in exclude:
            return pack(_NO_MODEL)
        return to_bytes(self.learner, self._own_state())

    def from_bytes(self, bytes_data: bytes, *, exclude: Collection[str] = ()) -> Self:
        if "model" not in exclude and (state := unpack(bytes_data)) != _NO_MODEL:
            with undone_on(ChunkerError, self.model):
                load_into(self.model, state, equip=self._equip)
                self._set_own_state(state)
            self._add_strings()
        return self

    def to_disk(self, path: str | Path, *, exclude: Collection[str] = ()) -> None:
        if "model" not in exclude:
            with atomic_write(Path(path) / MODEL_FILE) as file:
                file.write(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Collection[str] = ()) -> Self:
        if "model" in exclude:
            return self
        file = Path(path) / MODEL_FILE
        try:
            data = file.read_bytes()
        except FileNotFoundError:
            raise ChunkerError(f"{file} is missing. Restore it, or save the model again.") from None
        try:
            return self.from_bytes(data)
        except ChunkerError as error:
            raise ChunkerError(f"{file}: {error}") from None


def _extend(learner: Learner, gold: Gold) -> None:
    tags = list(gold.tag_names.values())
    check_label_counts(labels={*learner.labels, *gold.labels}, tags={*learner.tags, *tags})
    learner.extend(gold.labels, tags)


def _is_annotated(doc: Doc) -> bool:
    return bool(doc.spans) or doc.has_annotation("TAG") or doc.has_annotation("ENT_IOB")


class _NothingToLearn(ChunkerError):
    """An error for `fit`, and no more than an empty batch for `update`."""
