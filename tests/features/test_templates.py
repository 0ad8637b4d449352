import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError
from spacy_chunkers.features.presets import PRESETS
from spacy_chunkers.features.templates import format_template, parse_template, parse_templates


@pytest.mark.parametrize(
    ("preset", "count"),
    [
        ("collins", 21),
        ("winnow", 48),
        ("winnow_first_order", 12),
        ("winnow_enhanced", 88),
        ("kudo", 12),
    ],
)
def test_presets_have_their_papers_counts(preset, count):
    assert len(parse_templates(preset, labels=True)) == count


def test_presets_and_templates_mix_without_repeats():
    assert all(parse_templates(name, labels=True) for name in PRESETS)
    assert len(parse_templates(["collins", "tag[0] tag[-1]", "shape[+1]"])) == 22


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tag", "attribute\\[offset\\]"),
        ("colins", "collins"),
        ("tags[0]", "unknown attribute.*tag"),
        ("word[99]", "from -20 to 20"),
        ("label[0]", "to -1"),
        ("", "attribute\\[offset\\]"),
    ],
)
def test_errors_name_the_advice(text, message):
    with pytest.raises(ChunkerError, match=message):
        parse_template(text)


pieces = st.sampled_from(
    ["tag", "label", "spans.", "bias", "[", "]", "[0]", "[-1]", "-", "3", " ", "٣"]
)


@settings(max_examples=500)
@given(st.lists(pieces | st.text(max_size=2)).map("".join))
def test_fuzzed_text_parses_or_is_refused(text):
    try:
        template = parse_template(text)
    except ChunkerError as error:
        assert repr(text) in str(error)
    else:
        assert parse_template(format_template(template)) == template
