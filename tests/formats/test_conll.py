import gzip
import re

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError, read_conll

from ..helpers import spans_of

VOCAB = spacy.blank("en").vocab
CLEAN = """\
#café NN B-NP
owners NNS I-NP
paid VBD B-VP
us PRP B-NP
# # B-NP
5 CD I-NP
. . O

# # B-NP
1 CD I-NP
"""


def read(tmp_path, content, **options):
    path = tmp_path / "data.txt"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return summarize(read_conll(path, VOCAB, **options))


def summarize(docs):
    return [
        ([(t.text, t.tag_) for t in doc], {key: spans_of(doc, key) for key in doc.spans})
        for doc in docs
    ]


def retag(tags):
    left = iter(tags.split())
    return re.sub(r"\S+$", lambda _: next(left), CLEAN, flags=re.MULTILINE)


def test_a_clean_file(tmp_path):
    first, second = read(tmp_path, CLEAN)
    assert first[0][0] == ("#café", "NN")
    assert first[1] == {"chunks": [(0, 2, "NP"), (2, 3, "VP"), (3, 4, "NP"), (4, 6, "NP")]}
    assert second == ([("#", "#"), ("1", "CD")], {"chunks": [(0, 2, "NP")]})


VARIANTS = {
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "gzip": gzip.compress(CLEAN.encode("utf-16"), mtime=0),
    "tabs": CLEAN.replace(" ", "\t"),
    "tab then space": re.sub(r"(?m)^(\S+) ", "\\1\t", CLEAN),
    "aligned": CLEAN.replace(" ", "    ").replace("\n", "  \n  "),
    "blank separators": CLEAN.replace("\n\n", "\n \t\u00a0\n\n"),
    "no final newline": CLEAN.rstrip(),
    "docstart": "-DOCSTART- -X- O O\n\n" + CLEAN.replace("\n\n", "\n-DOCSTART-\n"),
    "header": "Word POS Chunk\n" + CLEAN,
    "comments": "# made by us\n#v2\n# Part B\n# id = 1\n"
    + CLEAN.replace("\n\n", "\n\n# the next\n#\n"),
    "lower case": re.sub(r"\S+$", lambda tag: tag[0].lower(), CLEAN, flags=re.MULTILINE),
    "index": "\n\n".join(
        "\n".join(f"{number} {row}" for number, row in enumerate(rows.splitlines(), 1))
        for rows in CLEAN.split("\n\n")
    ),
    "more columns": re.sub(r" (\S+)$", r" x y \1", CLEAN, flags=re.MULTILINE),
    "IOB1": retag("I-NP I-NP I-VP I-NP B-NP I-NP O I-NP I-NP"),
    "IOE1": retag("I-NP I-NP I-VP E-NP I-NP I-NP O I-NP I-NP"),
    "IOE2": retag("I-NP E-NP E-VP E-NP I-NP E-NP O I-NP E-NP"),
    "IOBES": retag("B-NP E-NP S-VP S-NP B-NP E-NP O B-NP E-NP"),
    "BILOU": retag("B-NP L-NP U-VP U-NP B-NP L-NP O B-NP L-NP"),
    "brackets": retag("(NP* *NP) (VP*) (NP*NP) (NP* *) * (NP* *)"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_variants_read_as_the_clean_file(tmp_path, name):
    assert read(tmp_path, VARIANTS[name]) == read(tmp_path, CLEAN)


def test_a_code_page_is_never_guessed(tmp_path):
    with pytest.raises(ChunkerError, match=r"data\.txt, line 1.*--encoding"):
        read(tmp_path, CLEAN.encode("cp1252"))
    assert read(tmp_path, CLEAN.encode("cp1252"), encoding="cp1252") == read(tmp_path, CLEAN)
    with pytest.raises(ChunkerError, match="unknown"):
        read(tmp_path, CLEAN, encoding="klingon")


def test_a_folder_reads_in_order_without_hidden_files(tmp_path):
    expected, folder = read(tmp_path, CLEAN), tmp_path / "corpus"
    folder.mkdir()
    for name, part in zip(("a", "b", ".hidden"), [*CLEAN.split("\n\n"), "junk"], strict=True):
        (folder / name).write_text(part, "utf-8")
    assert summarize(read_conll(folder, VOCAB)) == expected


@pytest.mark.parametrize(
    ("text", "words", "spans"),
    [
        ("New York\tB-geo-city\nnow\tO", ["New York", "now"], [(0, 1, "geo-city")]),
        ("a\tB-Noun phrase\nb\tI-Noun phrase", ["a", "b"], [(0, 2, "Noun phrase")]),
        ("a -X- _ B-Noun phrase\nb -X- _ O", ["a", "b"], [(0, 1, "Noun phrase")]),
        ("1 a B-NP\n2 b O", ["a", "b"], [(0, 1, "NP")]),
        ("1 B-NP\n2 I-NP", ["1", "2"], [(0, 2, "NP")]),
        ("猫 B-名詞句\nが O", ["猫", "が"], [(0, 1, "名詞句")]),
        ("a I\nb B\nc O", ["a", "b", "c"], [(0, 1, "NP"), (1, 2, "NP")]),
        ("word B-NP\ntag I-NP", ["word", "tag"], [(0, 2, "NP")]),
    ],
)
def test_two_columns(tmp_path, text, words, spans):
    assert read(tmp_path, text) == [([(word, "") for word in words], {"chunks": spans})]


def test_named_columns_layers_and_replacements(tmp_path):
    path = tmp_path / "data"
    path.write_text("1 aCOMMAb NOUN a nsubj B-S B-NP (S(S*\n2 go VERB go ROOT I-S O *S)S)\n")
    columns = ["_", "word", "pos", "lemma", "dep", "tree", "tree", "clauses"]
    [doc] = read_conll(path, VOCAB, columns=columns, replace={"COMMA": ","})
    assert [(t.text, t.pos_, t.lemma_, t.dep_) for t in doc][0] == ("a,b", "NOUN", "a", "nsubj")
    assert spans_of(doc, "tree") == [(0, 2, "S"), (0, 1, "NP")]
    assert spans_of(doc, "clauses") == [(0, 2, "S")] * 2
    assert len(list(doc.sents)) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("paid VBD B-VP", "paid B-VP", "line 3: the row has 2 columns where 3.*--skip-bad"),
        ("paid VBD B-VP", "paid VBD X-VP", "line 3: 'X-VP' is not a span tag"),
        ("#café NN B-NP", "#café B-NP", "line 1: the row has 2"),
        ("#café NN B-NP", "#café NN X-NP", "line 1: 'X-NP'"),
        ("us PRP B-NP\n# # B-NP", "us PRP B-NP\n# #", "line 5: the row has 2"),
    ],
)
def test_a_bad_row_is_an_error_or_a_counted_skip(tmp_path, old, new, message):
    with pytest.raises(ChunkerError, match=rf"data\.txt, {message}"):
        read(tmp_path, CLEAN.replace(old, new))
    with pytest.warns(UserWarning, match="Skipped 1 "):
        assert read(tmp_path, CLEAN.replace(old, new), skip_bad=True) == read(tmp_path, CLEAN)[1:]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a (S*\nb *", "line 1.*never closed"),
        ("a *\nb *S)", "line 2.*not open"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-12], "damaged gzip"),
    ],
)
def test_other_faults(tmp_path, content, message):
    with pytest.raises(ChunkerError, match=message):
        read(tmp_path, content)


pieces = st.sampled_from(
    [" ", "\t", "\n", "\n\n", "#", "O", "B-X", "I", "*", "(S*", "*)", "w", "word"]
)


@pytest.mark.slow
@settings(max_examples=600)
@given(st.lists(pieces | st.text(max_size=2)).map("".join) | st.binary())
def test_fuzzed_files_read_or_are_refused(tmp_path_factory, content):
    try:
        docs = read(tmp_path_factory.getbasetemp(), content)
    except ChunkerError as error:
        assert "data.txt" in str(error)
    else:
        for tokens, groups in docs:
            assert all(0 <= start < end <= len(tokens) for start, end, _ in groups["chunks"])


def test_a_bad_byte_in_a_comment_is_reported(nlp, tmp_path):
    (tmp_path / "a.conll").write_bytes(b"# text = caf\xe9\nWe PRP B-NP\n")
    with pytest.warns(UserWarning, match="1 line.*not valid in the encoding"):
        assert len(list(read_conll(tmp_path / "a.conll", nlp.vocab))) == 1
