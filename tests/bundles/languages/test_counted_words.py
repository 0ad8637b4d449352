import pytest

from spacy_chunkers.documents.document import read_prose


@pytest.mark.parametrize(
    ("lang", "text", "fixed"),
    [
        ("de", "die Bä|cke|rei, ein Hafen|kran|führer", "die Bäckerei, ein Hafenkranführer"),
        ("de", "eine E|Mail an die EU|Kommission", "eine E-Mail an die EU-Kommission"),
        ("de", "der Ein|und Ausgang", "der Ein|und Ausgang"),
        ("nl", "land|en tuin|bouw in Zuid|Holland", "land|en tuinbouw in Zuid-Holland"),
        ("fr", "peut|être le gouver|nement, dit|elle", "peut-être le gouvernement, dit-elle"),
        (
            "pt",
            "na segunda|feira, despediu|se a vizi|nha",
            "na segunda-feira, despediu-se a vizinha",
        ),
        ("ru", "кто|то из|за пого|ды", "кто-то из-за погоды"),
        ("ro", "într|un sat în|depărtat", "într-un sat îndepărtat"),
        ("pl", "do domu.Potem wyszło słońce[3].", "do domu. Potem wyszło słońce."),
    ],
)
def test_repairs_suit_the_language(lang, text, fixed):
    """A bar stands for a hyphen at the end of a line."""
    assert read_prose(text.replace("|", "-\n"), lang=lang).text == fixed.replace("|", "-\n")
