"""Which encoders a `phrase_chunker` reads, and saving them."""

from collections.abc import Collection

from spacy.util import registry
from spacy.vocab import Vocab

from ...encoders.combined import Encoders
from ...encoders.interface import Encoder
from ...encoders.network.states import NetworkStates, StatesAndPieces
from ...encoders.pieces import WordPieces
from ...encoders.transformer.encoder import TransformerStates
from ...encoders.vocab_vectors import VocabVectors, has_vectors
from ...errors import ChunkerError
from ...features.attributes import SPACING, TEXT, is_attribute
from ...features.hashing import Templates
from ...features.presets import PRESETS
from ...storage import State
from ..abilities import Pretrained
from ..settings import PhraseSettings

#: Format 3 has a place for each of these, in this order. Any other encoder needs format 4.
BUILT_IN = NETWORK, PIECES, VECTORS = ("network", "pieces", "vectors")
#: Instead of the first two, for a network that holds its own pieces.
NETWORK_WITH_PIECES = "network with pieces"
TRANSFORMER = "transformer"


def wanted_names(
    settings: PhraseSettings, templates: Templates, vocab: Vocab, bundle: Pretrained
) -> list[str]:
    if not settings.may_share_weights:
        return []
    is_pretrained = settings.pretrained
    if is_pretrained is None:  # whoever replaces the presets wants those features alone
        has_the_presets = set(PRESETS["phrase_words"]) <= set(templates.texts)
        is_pretrained = vocab.lang in bundle.languages and has_the_presets
    names = []
    if is_pretrained:
        names = [NETWORK_WITH_PIECES] if bundle.has_pieces_in_its_network else [NETWORK, PIECES]
    if settings.vectors and has_vectors(vocab):
        names.append(VECTORS)
    return [*names, *added_names(settings)]


def added_names(settings: PhraseSettings) -> list[str]:
    """Those that only the settings ask for."""
    return [*settings.encoders, *([TRANSFORMER] if settings.encoder else [])]


def make_encoders(
    names: Collection[str], settings: PhraseSettings, vocab: Vocab, bundle: Pretrained
) -> Encoders:
    """No weights are loaded yet, since a saved model may bring its own."""
    return Encoders({name: _make(name, settings, vocab, bundle) for name in names})


def _make(name: str, settings: PhraseSettings, vocab: Vocab, bundle: Pretrained) -> Encoder:
    if name == TRANSFORMER and settings.encoder:
        return TransformerStates(settings.encoder, saves_weights=settings.save_encoder)
    if name == NETWORK:
        return NetworkStates(bundle.network_state)
    if name == NETWORK_WITH_PIECES:
        return StatesAndPieces(bundle.network_state)
    if name == PIECES:
        return WordPieces(bundle.pieces_state)
    if name == VECTORS:
        return VocabVectors(vocab)
    encoder = registry.misc.get(name)(vocab) if name in registry.misc else None
    if not isinstance(encoder, Encoder):
        raise ChunkerError(
            f"No encoder is registered as {name!r}. Use @spacy.registry.misc({name!r}) to "
            "register a function from a Vocab to a spacy_chunkers.Encoder, and import that code "
            "first."
        )
    if unknown := [
        read for read in encoder.inputs if not (read in (TEXT, SPACING) or is_attribute(read))
    ]:
        raise ChunkerError(
            f"The encoder {name} has the unknown inputs {unknown}. Use a tuple of the attributes "
            'that templates can read, or ("text",).'
        )
    return encoder


def encoders_state(encoders: Encoders) -> State:
    states = {name: encoder.get_state() for name, encoder in encoders.named.items()}
    return dict.fromkeys(BUILT_IN) | states


def load_encoders(
    state: State, settings: PhraseSettings, vocab: Vocab, bundle: Pretrained
) -> Encoders:
    built_in = [name for name in (NETWORK_WITH_PIECES, *BUILT_IN) if state.get(name) is not None]
    encoders = make_encoders([*built_in, *added_names(settings)], settings, vocab, bundle)
    for name, encoder in encoders.named.items():
        encoder.set_state(state[name])
    return encoders
