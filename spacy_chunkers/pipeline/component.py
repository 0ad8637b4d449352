"""What all components that hold a model share: prediction and saving."""

import warnings
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.training import Example

from ..arrays import Prediction, Sentences
from ..errors import ChunkerError
from ..learners.abilities import ReadsVocab, text_rules
from ..learners.checks import check_lengths
from ..learners.interface import Learner, learner_of
from ..learners.saving import choose_language, load_into, to_bytes, undone_on
from ..storage import State, atomic_write, pack, unpack
from .declarations import requirement
from .reading.extract import Layout, extract
from .settings import ComponentSettings

MODEL_FILE = "model.bin"
_NO_MODEL = {"excluded": "model"}


@dataclass
class Annotations:
    """What `predict` hands to `set_annotations`."""

    prediction: Prediction
    layout: Layout


class Component(TrainablePipe):
    """A spaCy component around a `Learner`. Training a pipeline passes over it."""

    is_trainable = False

    def __init__(self, settings: ComponentSettings) -> None:
        super().__init__(settings.nlp.vocab, settings.model, settings.name)
        learner_of(settings.model)
        choose_language(settings.model, self.vocab.lang or "", settings.name)
        self.scorer = settings.scorer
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

    def _add_strings(self) -> None:
        for name in (*self.learner.labels, *self.learner.tags):
            self.vocab.strings.add(name)

    def initialize(self, get_examples: Callable, *, nlp: Language | None = None) -> None:
        pass

    def update(
        self, examples: Iterable[Example], *, drop: float = 0.0, sgd: Any = None, losses: Any = None
    ) -> dict[str, float]:
        return {} if losses is None else losses

    def _inputs(self) -> Sequence[str]:
        """The attributes that prediction reads."""
        return self.learner.inputs

    def _read(self, docs: list[Doc]) -> tuple[Sentences, Layout]:
        learner = self.learner
        if not learner.is_trained:
            raise ChunkerError(
                f"'{self.name}' has not been trained. Call its fit(docs), train it with `spacy "
                "train`, or use pretrained_chunker, which is pretrained."
            )
        sentences, layout = extract(docs, self._inputs(), self.name, text_rules(learner))
        check_lengths(learner, sentences)
        return sentences, layout

    def predict(self, docs: Iterable[Doc]) -> Annotations:
        """Run the model. The Docs stay as they are."""
        sentences, layout = self._read(list(docs))
        return Annotations(
            self.model.predict(sentences) if len(sentences) else Prediction(), layout
        )

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(message, stacklevel=2)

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
