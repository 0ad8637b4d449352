import pytest

from spacy_chunkers import bundles
from spacy_chunkers.languages.profiles import PROFILES, profile_for, spacy_code


def test_every_bundled_language_has_one_profile():
    codes = [profile.code for profile in PROFILES]
    assert len(codes) == len(set(codes)) and set(bundles.all_languages()) <= set(codes)


def test_a_language_without_a_profile_gets_the_defaults():
    assert profile_for("es").is_head_first and not profile_for("fi").is_head_first


@pytest.mark.parametrize(
    ("written", "code"),
    [("no", "nb"), ("pt-BR", "pt"), ("DE", "de"), ("German", "de"), ("FI", "fi")],
)
def test_other_spellings_of_a_language_give_spacys_code(written, code):
    assert spacy_code(written) == code
