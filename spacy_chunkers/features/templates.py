"""The template language: `"tag[-1] tag[0]"` is the conjunction of two tags."""

import difflib
import re
from collections.abc import Sequence

from ..errors import ChunkerError
from .attributes import LABEL, TOKEN_ATTRIBUTES, WORD_TYPE_ATTRIBUTES, is_attribute
from .presets import PRESETS

#: The template with no terms, which every token has.
BIAS = "bias"
MAX_OFFSET = 20

Template = tuple[tuple[str, int], ...]

_TERM = re.compile(r"([^\s\[\]]+)\[([+-]?[0-9]{1,6})\]")


def parse_template(text: str) -> Template:
    """The (attribute, offset) pairs of a template, in a fixed order."""
    if text.strip() == BIAS:
        return ()
    terms = set()
    for part in text.split() or [""]:
        match = _TERM.fullmatch(part)
        if not match:
            raise ChunkerError(
                f"The template {text!r} has a term {part!r} that is not attribute[offset]. Write "
                f"terms like 'tag[-1] word[0]', or name a preset: {', '.join(PRESETS)}."
            )
        attribute, offset = match[1], int(match[2])
        if attribute != LABEL and not is_attribute(attribute):
            known = [*TOKEN_ATTRIBUTES, *WORD_TYPE_ATTRIBUTES, LABEL]
            close = difflib.get_close_matches(attribute.lower(), known, cutoff=0.5)
            raise ChunkerError(
                f"The template {text!r} reads an unknown attribute {attribute!r}. "
                f"Use one such as {', '.join(close or known[:8])}, spans.KEY or _.NAME."
            )
        if abs(offset) > MAX_OFFSET or (attribute == LABEL and offset >= 0):
            highest = -1 if attribute == LABEL else MAX_OFFSET
            raise ChunkerError(
                f"The template {text!r} reads {attribute} at offset {offset}. "
                f"Use an offset from -{MAX_OFFSET} to {highest}."
            )
        terms.add((attribute, offset))
    return tuple(sorted(terms))


def format_template(template: Template) -> str:
    return " ".join(f"{attribute}[{offset}]" for attribute, offset in template) or BIAS


def parse_templates(spec: str | Sequence[str], *, labels: bool = False) -> list[Template]:
    """Expand a preset's name, or a list of names and templates, without repeats.

    `labels` says if the model can read earlier predicted labels.
    """
    entries = [spec] if isinstance(spec, str) else spec
    if not isinstance(entries, list | tuple) or not all(isinstance(e, str) for e in entries):
        raise ChunkerError(f"The templates are {spec!r}. Use a preset's name or a list of strings.")
    texts = [text for entry in entries for text in PRESETS.get(entry, [entry])]
    templates = list(dict.fromkeys(map(parse_template, texts)))
    for template in templates:
        if not labels and any(attribute == LABEL for attribute, _ in template):
            raise ChunkerError(
                f"The template {format_template(template)!r} reads an earlier label, which this "
                "model cannot do. Remove it, or use winnow_chunker or svm_chunker."
            )
    return templates
