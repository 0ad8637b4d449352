import numpy as np
from hypothesis import given, settings
from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_chunkers.heads.head_rules import ANY_SPAN, NOUN_PHRASE, VERB_PHRASE
from spacy_chunkers.heads.links import analyse, over_earlier
from spacy_chunkers.heads.word_roles import Role
from spacy_chunkers.heads.words import IS_POSSESSIVE_MARKER, Words

from ..helpers import random_spans, seeds

SIZE = 12
COMMON_ROLES = [*Role, *[Role.NOUN, Role.CONJUNCTION] * 6]


def chunked(random):
    roles = random.choice(COMMON_ROLES, SIZE).astype(np.uint8)
    flags = (random.random(SIZE) < 0.2).astype(np.uint8) * np.uint8(IS_POSSESSIVE_MARKER)
    spans = random_spans(random, np.array([0, SIZE]), 4)
    kinds = np.array([NOUN_PHRASE, NOUN_PHRASE, VERB_PHRASE, ANY_SPAN])[spans.label]
    return spans, analyse(Words(roles, roles, flags), spans, kinds, is_head_first=False).heads


def roots(spans, heads):
    doc = Doc(Vocab(), ["a"] * SIZE).from_array("HEAD", (heads - np.arange(SIZE)).view(np.uint64))
    return [doc[start:end].root.i for start, end in zip(spans.start, spans.end, strict=True)]


@settings(max_examples=300)
@given(seeds)
def test_a_later_chunker_keeps_its_roots_and_makes_no_cycle(seed):
    random = np.random.default_rng(seed)
    heads = chunked(random)[1]
    for _ in range(3):
        spans, later = chunked(random)
        heads = over_earlier(later, heads)
        tops = heads
        for _ in range(SIZE):
            tops = heads[tops]
        assert (heads[tops] == tops).all()
        assert roots(spans, heads) == roots(spans, later)
