"""What a component tells spaCy about itself: what it reads and writes, and its scores."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from spacy.language import Language

from ..features.attributes import ANNOTATIONS, EXTENSION_PREFIX, SPANS_PREFIX

ENTITIES = ["doc.ents", "token.ent_iob", "token.ent_type"]
DEFAULT_KEY = "chunks"
#: The labels of the bundled chunkers. Any other is a user's own.
CHUNK_LABELS = frozenset(
    ["NP", "VP", "PP", "ADJP", "ADVP", "SBAR", "PRT", "CONJP", "INTJ", "LST", "UCP"]
)


def requirement(attribute: str) -> str | None:
    """What `nlp.analyze_pipes` calls a template attribute, if another component must set it."""
    if attribute.startswith(SPANS_PREFIX):
        return "doc.spans"
    is_annotation = attribute in (*ANNOTATIONS, "morph", "ent_type", "ent_iob")
    return f"token.{attribute}" if is_annotation or attribute.startswith(EXTENSION_PREFIX) else None


def declare(factory: str, *, requires: Iterable[str], assigns: Iterable[str]) -> None:
    """Say what a factory's newest component reads and writes, which depends on its settings.

    `add_pipe` keeps the factory's meta for the component right after making it.
    """
    meta = Language.get_factory_meta(factory)
    meta = replace(meta, requires=list(dict.fromkeys(requires)), assigns=list(assigns))
    Language.set_factory_meta(factory, meta)


def weigh_scores_of(key: str, nlp: Language) -> None:
    """A factory's score weights name the default spans key. Move them to the key in use."""
    if key == DEFAULT_KEY:
        return
    weights = nlp.config["training"]["score_weights"]
    has_own_weights = any(name.startswith(f"spans_{key}_") for name in weights)
    keys = [getattr(pipe, "key", None) for _, pipe in nlp.components]
    for score, usual in (("f", 1.0), ("p", 0.0), ("r", 0.0)):
        default = f"spans_{DEFAULT_KEY}_{score}"
        if not has_own_weights:
            weight = weights.get(default)
            weights[f"spans_{key}_{score}"] = usual if weight is None else weight
        if DEFAULT_KEY not in keys:
            weights[default] = None


def under_default_key(scores: dict[str, Any], key: str) -> dict[str, Any]:
    """The scores of a spans key, under the names that a factory's score weights have."""
    names = ("p", "r", "f", "per_type")
    own = {name: scores.get(f"spans_{key}_{name}") for name in names}
    return {f"spans_{DEFAULT_KEY}_{name}": value for name, value in own.items()}
