"""What a component needs from the pipeline that it is in.

spaCy never tells a component which pipeline it has joined, and a component that is added with
`source=` does not even pass through its factory. This is the one module that reaches past
spaCy's public interface, which is why the package pins spaCy's minor version.
"""

import sys
import weakref
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc

from ..features.attributes import ANNOTATIONS, EXTENSION_PREFIX, SPANS_PREFIX
from ..phrases.hooks import detach

ENTITIES = ["doc.ents", "token.ent_iob", "token.ent_type"]
_DEFAULT_KEY = "chunks"


def calling_pipeline() -> Language | None:
    """For a property setter: the pipeline whose method is setting it, if one is."""
    caller = sys._getframe(2).f_locals.get("self")
    return caller if isinstance(caller, Language) else None


def requirement(attribute: str) -> str | None:
    """What `nlp.analyze_pipes` calls a template attribute, if another component must set it."""
    if attribute.startswith(SPANS_PREFIX):
        return "doc.spans"
    is_annotation = attribute in (*ANNOTATIONS, "morph", "ent_type", "ent_iob")
    return f"token.{attribute}" if is_annotation or attribute.startswith(EXTENSION_PREFIX) else None


def declare(nlp: Language, name: str, *, requires: list[str], assigns: list[str]) -> None:
    """Replace what a factory declares in general with what this component reads and writes."""
    if name in nlp.component_names:
        requires = list(dict.fromkeys(requires))
        nlp._pipe_meta[name] = replace(nlp.get_pipe_meta(name), requires=requires, assigns=assigns)


def weigh_scores_of(key: str, nlp: Language) -> None:
    """A factory's score weights name the default spans key. Move them to the key in use."""
    weights = nlp.config["training"]["score_weights"]
    if any(name.startswith(f"spans_{key}_") for name in weights):
        return
    is_default_used = any(getattr(pipe, "key", None) == _DEFAULT_KEY for _, pipe in nlp.pipeline)
    for score in ("f", "p", "r"):
        default = f"spans_{_DEFAULT_KEY}_{score}"
        weights[f"spans_{key}_{score}"] = weights.get(default)
        if not is_default_used:
            weights[default] = None


class Pipelines:
    """The pipelines that a component is in. It keeps none alive, and a pickle holds none."""

    def __init__(self) -> None:
        self._pipelines: list[weakref.ref[Language]] = []

    def __reduce__(self) -> tuple:
        return Pipelines, ()

    def add(self, nlp: Language) -> None:
        others = [known for known in self._pipelines if known() not in (None, nlp)]
        self._pipelines = [*others, weakref.ref(nlp)]

    def retokenizers_after(self, component: Any) -> Iterator[str]:
        """The later components that change tokens and do not mend span groups."""
        for reference in self._pipelines:
            nlp, is_later = reference(), False
            if nlp is None:
                continue
            for name, pipe in nlp._components:
                if is_later and name not in nlp._disabled:
                    mends_spans = getattr(pipe, "mends_spans", False)
                    if nlp.get_pipe_meta(name).retokenizes and not mends_spans:
                        yield name
                is_later = is_later or pipe is component


def keep_hooks_across_processes(nlp: Language) -> None:
    """`n_process` sends Docs back as bytes, which hold no hooks. Set them again on arrival."""
    nlp._multiprocessing_pipe = partial(_pipe_on_processes, nlp)  # type: ignore[method-assign]


def _pipe_on_processes(
    nlp: Language, texts: Iterable[Any], pipes: Iterable[Callable], *options: Any
) -> Iterator[Doc]:
    restorers = [pipe.restore_hooks for _, pipe in nlp.pipeline if hasattr(pipe, "restore_hooks")]
    for doc in type(nlp)._multiprocessing_pipe(nlp, texts, [*pipes, _without_hooks], *options):
        for restore in restorers:
            restore(doc)
        yield doc


def _without_hooks(docs: Iterable[Doc]) -> Iterator[Doc]:
    """Otherwise spaCy warns, in each worker, that the hooks cannot be sent."""
    for doc in docs:
        detach(doc)
        yield doc
