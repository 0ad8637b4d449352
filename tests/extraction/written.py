"""Docs whose phrases are written out in structures.txt, so that no rule's test needs the network.

An entry is a text, its structure, and a line of `subject | verb group | object` for each verb.
`(S ...)`, `(NP ...)`, `(VP ...)` and `(PP ...)` are phrases, and `¶` starts a sentence. `[...]` is
a chunk, whose label follows from its last tag unless it is given. `<...>` is `(NP [NP ...])`.
Some keep an error that the network makes, because a rule has to cope with it.
A word has a `/TAG` unless `default_tag` gives it. Brackets in the text are `-LRB-` and `-RRB-`.
"""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from spacy.parts_of_speech import IDS

from spacy_chunkers import Spans
from spacy_chunkers.features.tag_map import PENN_TO_UNIVERSAL
from spacy_chunkers.learners.english_phrases.outputs import LABELS
from spacy_chunkers.learners.english_phrases.structure import Structure
from spacy_chunkers.pipeline.component import Annotations
from spacy_chunkers.pipeline.reading.extract import Layout

from ..helpers import shared

CHUNK_LABELS = ("NP", "VP", "PP", "SBAR", "ADJP", "ADVP", "PRT", "CONJP", "INTJ")
LABEL_OF_TAG = {"VB": "VP", "MD": "VP", "IN": "PP", "TO": "PP", "JJ": "ADJP", "RB": "ADVP"}
LABEL_OF_TAG |= {"WR": "ADVP", "RP": "PRT"}
WORDS_OF_TAG = {
    "DT": "a an the no any this these each",
    "PRP": "i we you he she it they him them us",
    "PRP$": "our your her his its",
    "IN": "in of at by for with from on as if unless that since",
    "CC": "and or but nor",
    "RB": "not n't never",
    "VBZ": "is has does",
    "VBP": "are do",
    "VBD": "was were did said",
    "MD": "may can must will should",
    "WP": "who what",
    ".": ". ?",
    ":": ": ;",
    **{"TO": "to", "WDT": "which", ",": ",", "HYPH": "-", "-LRB-": "-lrb-", "-RRB-": "-rrb-"},
}
TAG_OF_WORD = {word: tag for tag, words in WORDS_OF_TAG.items() for word in words.split()}
SPELLINGS = {"-LRB-": "(", "-RRB-": ")"}


def default_tag(word):
    if word.lower() in TAG_OF_WORD:
        return TAG_OF_WORD[word.lower()]
    if word.isdigit():
        return "CD"
    return "NNP" if word[0].isupper() else "NNS" if word.endswith("s") else "NN"


@cache
def entries():
    blocks = Path(__file__).with_name("structures.txt").read_text("utf-8").strip().split("\n\n")
    split = (block.split("\n") for block in blocks)
    return {text.replace("\\n", "\n"): lines for text, *lines in split}


def read_structure(notation):
    """The words, their tags, the phrases, the chunks and the sentences' starts."""
    words, tags, phrases, chunks, starts, opened = [], [], [], [], [0], []
    notation = notation.replace("<", "(NP [NP ").replace(">", "])")
    for symbol in re.findall(
        rf"\(\w+|\[(?:(?:{'|'.join(CHUNK_LABELS)}) )?|[])]|[^\s\])]+", notation
    ):
        if symbol[0] in "([":
            opened.append((len(words), symbol[1:].strip()))
        elif symbol == ")":
            start, label = opened.pop()
            phrases.append((start, len(words), LABELS.index("CLAUSE" if label == "S" else label)))
        elif symbol == "]":
            start, label = opened.pop()
            label = label or LABEL_OF_TAG.get(tags[-1][:2], "NP")
            chunks.append((start, len(words), CHUNK_LABELS.index(label)))
        elif symbol == "¶":
            starts.append(len(words))
        else:
            word, _, tag = symbol.partition("/")
            words.append(SPELLINGS.get(word, word))
            tags.append(tag or default_tag(word))
    assert not opened
    return words, tags, phrases, chunks, starts


def places_of(words, phrase):
    wanted = phrase.split()
    return [at for at in range(len(words)) if words[at : at + len(wanted)] == wanted]


def read_verbs(lines, words, tags):
    """The main verbs, their groups and the triples' parts. An argument is its nearest match."""
    mains, groups, parts, done = [], [], [], 0
    for line in lines:
        subject, group, direct_object = map(str.strip, line.split("|"))
        start = next(at for at in places_of(words, group) if at >= done)
        done = start + len(group.split())
        verbs = (at for at in range(start, done) if tags[at][:2] in ("VB", "MD"))
        mains.append(max(verbs, default=done - 1))
        groups.append((start, done, 0))
        parts += groups[-1:] if subject or direct_object else []
        for label, phrase in enumerate((subject, direct_object), 1):
            if phrase:
                first = min(places_of(words, phrase), key=lambda at: abs(at - start))
                parts.append((first, first + len(phrase.split()), label))
    return mains, groups, parts


def as_spans(rows):
    return Spans(*np.array(rows, np.int64).reshape(-1, 3).T.copy())


def written(text):
    """The Doc that `english_phrases` would give if its network found the text's structure."""
    nlp, (notation, *verb_lines) = shared("english_phrases"), entries()[text]
    doc, component = nlp.make_doc(text), nlp.get_pipe("english_phrases")
    words, tags, phrases, chunks, starts = read_structure(notation)
    assert words == [token.text for token in doc if not token.is_space]
    mains, groups, parts = read_verbs(verb_lines, words, tags)
    structure = Structure(
        spans=as_spans(sorted(phrases, key=lambda row: (row[0], -row[1], row[2]))),
        tags=np.array(list(map(component.learner.tags.index, tags)), np.int32),
        pos=np.array([IDS[PENN_TO_UNIVERSAL[tag]] for tag in tags], np.int32),
        chunks=as_spans(chunks),
        chunk_labels=CHUNK_LABELS,
        sentence_starts=np.array(starts),
        piece_starts=np.array(starts),
        main_verbs=np.array(mains, np.int64),
        verb_groups=replace(as_spans(groups), score=np.ones(len(groups), np.float32)),
        triples=as_spans(parts),
        widens_verbs=True,
    )
    component.set_annotations([doc], Annotations(structure, Layout.of([doc])))
    return doc
