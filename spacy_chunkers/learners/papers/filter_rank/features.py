"""The representations Φw of a word and Φp of a phrase (section 5), as feature keys."""

from typing import NamedTuple

import numpy as np
from spacy.strings import get_string_id

from ....arrays import Sentences
from ....features.attributes import SPANS_PREFIX, group_tag_value
from ....features.hashing import Templates, combine, named_key
from ....kernels.jit import inner_kernel, kernel
from ...settings import FilterRankSettings

_FLAG, _LENGTH = named_key("flag"), named_key("length")
_GRAM, _LEFT = named_key("gram"), named_key("left")
_PATTERN, _REPEAT, _ADJACENT = named_key("pattern"), named_key("repeat"), named_key("adjacent")
#: Beside its lengths, a phrase has at most this many features that no template makes.
_OTHER_KEYS = 12
#: A phrase has a feature for each of these lengths that it reaches.
_LENGTHS = (2, 3, 4, 5, 7, 10, 15, 20, 30, 50)
#: Punctuation, conjunctions and relative pronouns, for the internal pattern of a clause.
_PATTERN_TAGS = (",", "COMMA", ".", ":", "``", "''", "(", ")", "CC", "WDT", "WP", "WP$", "WRB")


class Tokens(NamedTuple):
    """The keys that depend on the input alone, a row per token."""

    word: np.ndarray
    start: np.ndarray
    end: np.ndarray
    inside: np.ndarray
    inside_reach: np.ndarray  # each inside template's lowest and highest offset
    grams: np.ndarray  # values joined over a whole phrase; the first column is the tag
    cues: np.ndarray  # the token's part in an internal pattern, or 0
    may_bound: np.ndarray  # whether a phrase may start here, and whether one may end here
    offsets: np.ndarray
    flag_reach: int
    has_pattern: bool


class Structure(NamedTuple):
    """What has been recognized in a sentence so far, which features may read.

    `flags[i, 2k]` and `flags[i, 2k + 1]` say if word `i` starts and ends a phrase for filter
    `k`. Flat: the best reading of the first `i` words ends with the element that starts at
    `last[i, 0]` and has the label `last[i, 1]`, -1 for a word. Nested: the best reading strictly
    inside `s..e` has a phrase from `s` to `split[s, e]`, -1 for none, and `taken[s, e, k]` says
    if `s..e` itself scores above 0 for label `k`.
    """

    flags: np.ndarray
    last: np.ndarray
    split: np.ndarray
    taken: np.ndarray
    nested: bool
    max_lengths: np.ndarray  # each label's longest candidate
    filter_values: np.ndarray  # what `flags` are the signs of
    sure: float  # no flat candidate runs across a boundary whose filter value is above this
    best: np.ndarray  # the search's scores, and its list of phrase ends
    ends: np.ndarray

    @classmethod
    def empty(
        cls,
        longest: int,
        n_filters: int,
        max_lengths: np.ndarray,
        nested: bool,
        sure: float = np.inf,
    ) -> "Structure":
        side = longest if nested else 0
        return cls(
            flags=np.zeros((longest, n_filters), bool),
            last=np.zeros((longest + 1, 2), np.int64),
            split=np.zeros((side, side), np.int32),
            taken=np.zeros((side, side, len(max_lengths)), bool),
            nested=nested,
            max_lengths=max_lengths,
            filter_values=np.zeros((longest, n_filters)),
            sure=sure,
            best=np.zeros((side + 1, longest + 1)),
            ends=np.zeros(longest + 1, np.int64),
        )


class Representation:
    def __init__(self, settings: FilterRankSettings) -> None:
        self.task = settings.features
        self.templates = {
            part: Templates.parse(settings.templates(part), salt=f"{part} ")
            for part in ("word", "start", "end", "inside")
        }
        read = {name for templates in self.templates.values() for name in templates.attributes}
        self.inputs = tuple(sorted(read | {"word", "tag"}))
        offsets = [[o for _, o in terms] or [0] for terms in self.templates["inside"].templates]
        self._reach = np.array([(min(o), max(o)) for o in offsets], np.int64).reshape(-1, 2)

    def tokens(self, sentences: Sentences) -> Tokens:
        tags, words = sentences.column("tag"), sentences.column("word")
        cues, may_bound = np.zeros(len(tags), np.uint64), np.ones((len(tags), 2), bool)
        if self.task == "clauses":
            relevant = np.array([get_string_id(tag) for tag in _PATTERN_TAGS], np.uint64)
            cues = np.where(np.isin(tags, relevant), tags, cues)
            cues = np.where(words == np.uint64(get_string_id("that")), words, cues)
            for name in self.inputs:
                if name.startswith(SPANS_PREFIX):
                    chunks = sentences.column(name)
                    cues = np.where(chunks == np.uint64(group_tag_value("B-VP")), chunks, cues)
                    continues = (chunks % np.uint64(2) == 1) & (sentences.before > 0)
                    may_bound[:, 0] &= ~continues
                    may_bound[:-1, 1] &= ~continues[1:]
        keys = {part: templates.keys(sentences) for part, templates in self.templates.items()}
        return Tokens(
            **keys,
            inside_reach=self._reach,
            grams=np.column_stack([tags, words] if self.task == "entities" else [tags]),
            cues=cues,
            may_bound=may_bound,
            offsets=sentences.offsets,
            flag_reach=2 if self.task == "chunks" else 3,
            has_pattern=self.task == "clauses",
        )


def most_keys(tokens: Tokens, longest: int, n_filters: int) -> int:
    """Room for the keys of any word or phrase."""
    of_word = tokens.word.shape[1] + tokens.flag_reach * n_filters
    context = tokens.start.shape[1] + tokens.end.shape[1]
    return max(
        of_word, context + longest * (tokens.inside.shape[1] + 3) + len(_LENGTHS) + _OTHER_KEYS
    )


@inner_kernel
def sentence_extent(tokens: Tokens, sentence: int) -> tuple[int, int]:
    """A sentence's first token, and its length."""
    first = tokens.offsets[sentence]
    return first, tokens.offsets[sentence + 1] - first


@inner_kernel
def _copy(source: np.ndarray, token: int, keys: np.ndarray, count: int) -> int:
    for column in range(source.shape[1]):
        keys[count] = source[token, column]
        count += keys[count] != 0
    return count


@kernel
def word_keys(tokens: Tokens, structure: Structure, first: int, i: int, keys: np.ndarray) -> int:
    """Write Φw of word `i` of the sentence that starts at `first`. Returns how many keys."""
    count, flags = _copy(tokens.word, first + i, keys, 0), structure.flags
    for back in range(1, min(tokens.flag_reach, i) + 1):
        for function in range(flags.shape[1]):
            if flags[i - back, function]:
                keys[count] = combine(combine(_FLAG, np.uint64(back)), np.uint64(function))
                count += 1
    return count


@kernel
def is_taken(taken: np.ndarray, s: int, e: int) -> bool:
    for label in range(taken.shape[2]):  # noqa: SIM110 (numba has no generator expressions)
        if taken[s, e, label]:
            return True
    return False


@inner_kernel
def _pattern_keys(
    cues: np.ndarray, structure: Structure, first: int, s: int, e: int, keys: np.ndarray, count: int
) -> int:
    """The internal pattern, and as back-offs each element's count and each adjacent pair."""
    start, i = count, s
    while i <= e:
        end = -1
        if structure.nested:
            end = e if i > s and is_taken(structure.taken, i, e) else structure.split[i, e]
        keys[count] = np.uint64(1) if end >= 0 else cues[first + i]
        count += keys[count] != 0
        i = max(i, end) + 1
    n_elements, whole, previous = count - start, _PATTERN, np.uint64(0)
    for i in range(start, start + n_elements):
        repeats = 0
        for earlier in range(start, i):
            repeats += keys[earlier] == keys[i]
        keys[count] = combine(combine(_REPEAT, keys[i]), np.uint64(repeats))
        keys[count + 1] = combine(combine(_ADJACENT, previous), keys[i])
        whole = combine(whole, keys[i])
        previous = keys[i]
        count += 2
    keys[start : start + n_elements] = 0
    keys[count] = whole
    keys[count + 1] = combine(combine(_ADJACENT, previous), np.uint64(0))
    return count + 2


@inner_kernel
def _left_context_keys(
    tokens: Tokens, structure: Structure, first: int, s: int, keys: np.ndarray, count: int
) -> int:
    """The three elements to the left, each a phrase's label or a word's tag, in every subset."""
    for subset in range(1, 8):
        key, i = combine(_LEFT, np.uint64(subset)), s
        for back in range(3):
            element = np.uint64(0)
            if i > 0:
                label = structure.last[i, 1]
                element = tokens.grams[first + i - 1, 0] if label < 0 else np.uint64(label + 1)
                i = structure.last[i, 0]
            if subset >> back & 1:
                key = combine(key, element)
        keys[count] = key
        count += 1
    return count


@kernel
def phrase_keys(
    tokens: Tokens, structure: Structure, first: int, s: int, e: int, keys: np.ndarray
) -> int:
    """Write Φp of the words `s` to `e`, inclusive. Returns how many keys; some may repeat."""
    count = _copy(tokens.start, first + s, keys, 0)
    count = _copy(tokens.end, first + e, keys, count)
    inside, reach, grams = tokens.inside, tokens.inside_reach, tokens.grams
    for i in range(s, e + 1):
        for column in range(len(reach)):
            keys[count] = inside[first + i, column]
            count += (i + reach[column, 0] >= s) & (i + reach[column, 1] <= e)
    for length in _LENGTHS:
        keys[count] = combine(_LENGTH, np.uint64(length))
        count += e - s + 1 >= length
    for column in range(grams.shape[1]):
        keys[count] = combine(_GRAM, np.uint64(column))
        for i in range(first + s, first + e + 1):
            keys[count] = combine(keys[count], grams[i, column])
        count += 1
    if tokens.has_pattern:
        count = _pattern_keys(tokens.cues, structure, first, s, e, keys, count)
    if not structure.nested:
        count = _left_context_keys(tokens, structure, first, s, keys, count)
    return count
