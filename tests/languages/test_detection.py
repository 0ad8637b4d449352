import pytest

from spacy_chunkers import bundles
from spacy_chunkers.languages.detection import detect


@pytest.mark.parametrize(
    ("text", "lang"),
    [
        ("Jeg kjøpte en ny sykkel i går, men den er ikke så god.", "nb"),
        ("昨日、新しい自転車を買いました。", "ja"),
        ("我昨天買了一輛新的腳踏車。", "zh"),
        ("Jana nilinunua baiskeli mpya sokoni kwa ajili ya mtoto wangu.", "sw"),
        ("OK", "en"),
        ("12:30 :-)", "en"),
        ("", "en"),
    ],
)
def test_the_language_of_a_text(text, lang):
    assert detect(text, bundles.all_languages(), "en") == lang
