"""Named lists of templates. Saved configs name them, so a preset never changes."""

from collections.abc import Iterable
from itertools import combinations

from .attributes import FLAGS


def _window(attribute: str, low: int, high: int) -> list[str]:
    return [f"{attribute}[{offset}]" for offset in range(low, high + 1)]


def _grams(attribute: str, size: int, low: int, high: int) -> list[str]:
    """Every run of `size` tokens between two offsets."""
    starts = range(low, high - size + 2)
    return [" ".join(_window(attribute, start, start + size - 1)) for start in starts]


def _central_grams(attribute: str, reach: int) -> list[str]:
    """Every run within `reach` that includes the central token."""
    lows, highs = range(-reach, 1), range(reach + 1)
    return [" ".join(_window(attribute, low, high)) for low in lows for high in highs]


def _pairs(terms: list[str]) -> list[str]:
    return [f"{left} {right}" for left, right in combinations(terms, 2)]


def _cross(lefts: list[str], rights: list[str]) -> list[str]:
    return [f"{left} {right}" for left in lefts for right in rights]


def _windows(attributes: Iterable[str], low: int, high: int) -> list[str]:
    return [term for attribute in attributes for term in _window(attribute, low, high)]


_WORDS, _TAGS, _DEPS = (_window(name, -2, 2) for name in ("word", "tag", "dep"))
_LABELS = _window("label", -2, -1)
_AFFIXES = [f"{side}{size}" for side in ("prefix", "suffix") for size in range(1, 5)]
_WINNOW = [
    *_WORDS,
    *_TAGS,
    *_LABELS,
    *_pairs(_TAGS),
    *_cross(_TAGS, _window("word", -1, 1)),
    *_pairs(_LABELS),
    *_cross(_LABELS, _TAGS),
]
_PHRASE_WORDS = [
    "bias",
    *_window("form_lower", -2, 2),
    *_grams("form_lower", 2, -2, 2),
    "form_lower[-1] form_lower[1]",
    *_window("form_shape", -1, 1),
    *_grams("form_shape", 2, -1, 1),
    *_windows(["lower_suffix2", "lower_suffix3"], -1, 1),
    *_windows(
        ["lower_suffix1", "lower_suffix4", "lower_prefix3", "lower_prefix4", "lower_prefix5"], 0, 0
    ),
    *_grams("form_lower", 3, -1, 1),
    *_grams("form_shape", 3, -1, 1),
    *_grams("lower_suffix2", 2, -1, 1),
]

#: Those that join two words or affixes. A few hundred sentences are too few to learn them from.
WORD_PAIRS = frozenset(
    template for template in _PHRASE_WORDS if " " in template and "form_shape" not in template
)

PRESETS: dict[str, list[str]] = {
    # Collins (2002), figure 3.
    "collins": [
        *_WORDS,
        *_grams("word", 2, -2, 2),
        *_TAGS,
        *_grams("tag", 2, -2, 2),
        *_grams("tag", 3, -2, 2),
    ],
    # Ratnaparkhi's tagging features as Collins uses them, with no rare-word distinction.
    "ratnaparkhi": [
        "bias",
        *_WORDS,
        *_windows([*_AFFIXES, "has_digit", "has_hyphen", "initial_cap"], 0, 0),
    ],
    # The same, with lower-cased words, shapes and word pairs.
    "tagger": [
        "bias",
        "form[0]",
        *_window("form_lower", -2, 2),
        *_grams("form_lower", 2, -1, 1),
        *_window("form_shape", -1, 1),
        *_windows([f"lower_{affix}" for affix in _AFFIXES], 0, 0),
        *("lower_suffix5[0]", "lower_suffix3[-1]", "lower_suffix3[1]"),
        *("has_digit[0]", "has_hyphen[0]", "form_shape[-1] form_shape[0]"),
    ],
    "phrase": [
        *_PHRASE_WORDS,
        *_TAGS,
        *_grams("tag", 2, -2, 2),
        *_grams("tag", 3, -2, 2),
        *_cross(_window("form_lower", -1, 1), _window("tag", -1, 1)),
        *("lower_suffix3[0] tag[-1]", "lower_suffix2[0] tag[0]", "lower_suffix3[0] tag[1]"),
    ],
    # Zhang, Damerau & Johnson (2002), sections 5.1, 6.3 and 5.2.
    "winnow": _WINNOW,
    "winnow_first_order": [*_WORDS, *_TAGS, *_LABELS],
    "winnow_enhanced": [*_WINNOW, *_DEPS, *_pairs(_DEPS), *_cross(_DEPS, _TAGS)],
    # Kudo & Matsumoto (2001), section 3.2.
    "kudo": [*_WORDS, *_TAGS, *_LABELS],
    # Shimizu & Haas (2006), the tag node of table 6.
    "shimizu": [*_window("word", -1, 1), "case_class[0]"],
    "phrase_words": _PHRASE_WORDS,
}


def _carreras(task: str, reach: int, window: list[str], grams: list[str]) -> dict[str, list[str]]:
    """The templates of Carreras & Màrquez (2003), section 5, for one task."""
    context = {
        side: [
            *_windows(window, low, high),
            *(
                gram
                for attribute in grams
                for size in range(2, reach + 2)
                for gram in _grams(attribute, size, low, high)
            ),
        ]
        for side, low, high in (("start", -reach, 0), ("end", 0, reach))
    }
    return {
        f"{task}_word": [
            *_windows(window, -reach, reach),
            *(gram for attribute in ["tag", *grams] for gram in _central_grams(attribute, reach)),
        ],
        f"{task}_start": context["start"],
        f"{task}_end": context["end"],
        f"{task}_inside": ["word[0]", "tag[0]", *_grams("tag", 2, 0, 1), *_grams("tag", 3, 0, 2)],
    }


PRESETS |= _carreras("chunks", 2, ["word", "tag"], [])
PRESETS |= _carreras("clauses", 3, ["word", "tag", "spans.chunks"], [])
PRESETS |= _carreras("entities", 3, ["word", "tag", *FLAGS], ["ortho_tag"])
PRESETS["entities_word"] += _windows(_AFFIXES, -3, 3)
PRESETS["entities_inside"] += [
    *(gram for size in (2, 3, 4) for gram in _grams("ortho_tag", size, 0, size - 1)),
    *_windows(_AFFIXES, 0, 0),
]
