"""Which language a text is in, by py3langid. Its model takes a second to load."""

from collections import defaultdict
from collections.abc import Container
from functools import cache
from typing import Any

from .profiles import ENGLISH

#: The detector's codes for languages and varieties that one of our models reads well enough.
_READ_AS = {
    **{"no": "nb", "nn": "nb", "bs": "hr", "ms": "id", "yue": "zh", "wuu": "zh"},
    **{"ary": "ar", "arz": "ar", "hbo": "he", "grc": "el", "pcm": ENGLISH.code, "ltg": "lv"},
}
#: It reads this many characters.
_SAMPLE = 500
#: A few words say little, so the default language counts this many times.
_DEFAULTS_WEIGHT = 4
#: A language is plainly the one of a text if it has this probability, and the expected ones have
#: less than this share of that.
_LEAST_PROBABILITY, _MOST_SHARE = 0.5, 0.1


@cache
def _identifier() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)


def _probabilities(text: str) -> dict[str, float]:
    found: dict[str, float] = defaultdict(float)
    for code, probability in _identifier().rank(text[:_SAMPLE]):
        found[_READ_AS.get(code, code)] += probability
    found.pop("zxx", None)  # no language at all
    return found


def detect(text: str, expected: Container[str], default: str) -> str:
    """The likeliest of the `expected` languages, unless the text is plainly in another."""
    if not any(map(str.isalpha, text[:_SAMPLE])):
        return default
    found = _probabilities(text)
    best = max(found, key=found.__getitem__)
    is_likely = found[best] >= _LEAST_PROBABILITY
    ours = {code: probability for code, probability in found.items() if code in expected}
    if is_likely and sum(ours.values()) < _MOST_SHARE * found[best]:
        return best
    ours[default] = _DEFAULTS_WEIGHT * found[default]
    return max(ours, key=ours.__getitem__)
