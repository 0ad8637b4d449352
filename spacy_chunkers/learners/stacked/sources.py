"""Which dense features a `phrase_chunker` reads."""

from dataclasses import dataclass

from spacy.vocab import Vocab

from ...bundles.english.weights import bundled_network, bundled_pieces
from ...encoders.rows import PRETRAINED_INPUTS, DenseFeatures
from ...encoders.vocab_vectors import VocabVectors, has_vectors
from ...features.hashing import Templates
from ...features.presets import PRESETS
from ..settings import PhraseSettings


@dataclass(frozen=True)
class Sources:
    """It is known before training, when the bundled weights need not be loaded yet."""

    is_pretrained: bool = False
    vectors: VocabVectors | None = None

    @classmethod
    def wanted(cls, settings: PhraseSettings, templates: Templates, vocab: Vocab) -> "Sources":
        if not settings.may_share_weights:
            return cls()
        is_pretrained = settings.pretrained
        if is_pretrained is None:  # whoever replaces the presets wants those features alone
            has_the_presets = set(PRESETS["phrase_words"]) <= set(templates.texts)
            is_pretrained = vocab.lang == "en" and has_the_presets
        reads_vectors = settings.vectors and has_vectors(vocab)
        return cls(is_pretrained, VocabVectors.of_vocab(vocab) if reads_vectors else None)

    @classmethod
    def of(cls, features: DenseFeatures) -> "Sources":
        return cls(features.network is not None or features.pieces is not None, features.vectors)

    @property
    def inputs(self) -> tuple[str, ...]:
        pretrained = PRETRAINED_INPUTS if self.is_pretrained else ()
        return (*pretrained, *(() if self.vectors is None else self.vectors.inputs))

    def load(self) -> DenseFeatures:
        if not self.is_pretrained:
            return DenseFeatures(vectors=self.vectors)
        return DenseFeatures(bundled_network(), bundled_pieces(), self.vectors)
