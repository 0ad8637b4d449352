"""From treebank tokens to text as people write it, and on to spaCy's tokens."""

import re
from collections.abc import Sequence

import numpy as np
from spacy.language import Language
from spacy.parts_of_speech import PUNCT
from spacy.tokens import Doc, Span

from ..features.attributes import TREEBANK_BRACKETS
from ..pipeline.reading.align import character_edges, covering_tokens, project_spans
from ..pipeline.reading.extensions import read_extension, stored_extensions, write_extension

_SPELLING = TREEBANK_BRACKETS | {"``": '"', "''": '"', "`": "'"}
_JOINS_PREVIOUS = re.compile(r"[,;:%)\]}'’”]|[.?!]+|''|n['’]?t|['’](s|re|ve|ll|d|m)", re.IGNORECASE)
_JOINS_NEXT = re.compile(r"[(\[{#“‘]|``?|[A-Z]{0,3}\$")
_SPLIT_WORDS = {("gon", "na"), ("wan", "na"), ("got", "ta")}
_CARRIED = ["TAG", "POS", "LEMMA"]


def _carry_extensions(old: Doc, new: Doc, sources: Sequence[int]) -> None:
    """Give each new token the extension values of the old token that `sources` names."""
    for extension in stored_extensions(old):
        values = read_extension(old, extension) or []
        write_extension(new, extension, [values[source] for source in sources])


def detokenize(doc: Doc) -> Doc:
    """The same tokens and gold, with natural spelling and spacing.

    The treebank's extra full stop after a final abbreviation is dropped.
    """
    words = [token.text for token in doc]
    ends = {span.end for group in doc.spans.values() for span in group}
    if len(words) > 1 and words[-1] == "." and len(words) not in ends:
        words = words[:-1] if re.search(r"\w\.$", words[-2]) else words
    straight = [i for i, word in enumerate(words) if word == '"']
    for count, i in enumerate(straight):
        words[i] = "''" if count % 2 else "``"
    words = [TREEBANK_BRACKETS.get(word, word) for word in words]
    spaces = [
        bool(token.whitespace_ and following)
        and not (_JOINS_NEXT.fullmatch(word) or _JOINS_PREVIOUS.fullmatch(following))
        and (word.lower(), following.lower()) not in _SPLIT_WORDS
        for token, word, following in zip(doc, words, [*words[1:], ""], strict=False)
    ]
    words = [_SPELLING.get(word, word).replace("\\/", "/").replace("\\*", "*") for word in words]
    natural = Doc(doc.vocab, words=words, spaces=spaces)
    if words:
        attrs = [*_CARRIED, "SENT_START"]
        natural.from_array(attrs, doc.to_array(attrs)[: len(words)].copy())
    _carry_extensions(doc, natural, range(len(words)))
    for key, group in doc.spans.items():
        natural.spans[key] = [Span(natural, span.start, span.end, span.label) for span in group]
    return natural


def retokenize(doc: Doc, nlp: Language) -> Doc:
    """The Doc's text as `nlp` tokenizes it, with the gold projected onto the new tokens.

    The pieces of a split token keep its tag, except that a hyphen becomes HYPH or PUNCT.
    """
    new = nlp.make_doc(doc.text)
    edges = character_edges(doc, new)
    if len(new):
        source = covering_tokens(*edges)
        values = doc.to_array([*_CARRIED, "SENT_START"])[source]
        is_later_piece = edges[1][:-1] != edges[0][source]
        is_piece = is_later_piece | (edges[1][1:] != edges[0][source + 1])
        hyphens = is_piece & (new.to_array("ORTH") == np.uint64(new.vocab.strings.add("-")))
        is_universal = values[:, 0] == values[:, 1]
        hyphen_tags = np.where(
            is_universal, np.uint64(PUNCT), np.uint64(new.vocab.strings.add("HYPH"))
        )
        values[:, 0] = np.where(hyphens & (values[:, 0] != 0), hyphen_tags, values[:, 0])
        values[hyphens & (values[:, 1] != 0), 1] = PUNCT
        values[is_piece, 2] = 0
        values[is_later_piece, 3] = 2**64 - 1  # -1: not a sentence start
        new.from_array([*_CARRIED, "SENT_START"], values)
        _carry_extensions(doc, new, source.tolist())
    for key, group in doc.spans.items():
        spans = project_spans([(span.start, span.end, span.label_) for span in group], *edges)
        new.spans[key] = [Span(new, *span) for span in spans]
    return new
