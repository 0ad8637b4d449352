import pytest

from spacy_chunkers.documents.markdown import read_markdown


@pytest.mark.parametrize(
    ("source", "blocks"),
    [
        ("# One\ntwo *th*ree\r\nfour  \nfive", ["One", "two three four\nfive"]),
        ("- a\n  1. b\n- [x] c\n\n> [!NOTE]\n> d\n> e", ["a", "b", "c", "d e"]),
        ("| a | b |\n| - | - |\n| c \\| d | ~~e~~ |", ["a", "b", "c | d", "e"]),
        ("[a](b 'c') [d][e] ![f](g) <http://h.i>\n\n[e]: j", ["a d http://h.i"]),
        ("a &amp; \\*b\\* <b>c</b><!-- d -->[^1]\n\n[^1]: e", ["a & *b* c", "e"]),
        ("- a\n  ```\n  x\n  ```\n  b\n\nc\n\n    y", ["a", "b", "c"]),
        ("---\ntitle: a\n---\nb\n\n---\nc: d\n---", ["b", "c: d"]),
        ("\ufeff+++\r\na = 1\r\n+++\r\nb", ["b"]),
        ("---\rtitle: a\r---\rb\r\rc", ["b", "c"]),
        ("---\nA rule, and a heading\n---", ["A rule, and a heading"]),
        ("> <div>a\n> b</div>\n\n<script>\nc\n\nd\n</script>\n\ne", ["a b", "e"]),
        ("a <script> b\n\nc", ["a", "c"]),
    ],
)
def test_it_reads_the_prose(source, blocks):
    assert read_markdown(source).text.split("\n\n") == blocks
