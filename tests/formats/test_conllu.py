import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError, read_gold

from ..helpers import ROOT, bracketed, spans_of

NLP = spacy.blank("xx")
SAMPLE = ROOT / "sample" / "spanish.conllu"


def rows(text):
    """`1 The DET 2 det|...` as CoNLL-U."""
    cells = [[*row.split(), "_", "_", "_"] for row in text.split("|")]
    return "".join(f"{c[0]}\t{c[1]}\t_\t{c[2]}\t_\t_\t{c[3]}\t{c[4]}\t_\t_\n" for c in cells)


def read(tmp_path, content, nlp=NLP, **options):
    (tmp_path / "a.conllu").write_text(content, "utf-8")
    return list(read_gold(tmp_path / "a.conllu", nlp, **options))


def test_the_sample():
    docs = list(read_gold(SAMPLE, NLP))
    assert list(map(bracketed, docs)) == [
        "[NP El perro viejo] [PP del] [NP vecino] [VP ha dormido]",
        "[NP Ana Ruiz] [VP compró] [NP dos libros muy caros]",
        "[VP Creo] [SBAR que] [NP la casa] [VP es] [ADJP grande]",
        "[ADVP Mañana] [VP iremos] [PP al] [NP mercado]",
    ]
    assert docs[3].text == "Mañana iremos al mercado."
    assert [token.tag_ for token in docs[3]] == ["ADV", "VERB", "ADP", "NOUN", "PUNCT"]


@pytest.mark.parametrize(
    ("sentence", "chunks"),
    [
        (
            "1 Sie PRON 4 nsubj|2 hat AUX 4 aux|3 Brot NOUN 4 obj|3.1 leer|4 gekauft VERB 0 root",
            "[NP Sie] [VP hat] [NP Brot] [VP gekauft]",
        ),
        (
            "1 elle PRON 2 nsubj|2 dort VERB 0 root|3 en ADP 2 discourse|4 fait NOUN 3 fixed",
            "[NP elle] [VP dort] [ADVP en fait]",
        ),
        (
            "1 my PRON 5 nmod:poss|2 old ADJ 5 amod|3 and CCONJ 4 cc|4 new ADJ 2 conj|"
            "5 cats NOUN 0 root|6 and CCONJ 7 cc|7 dogs NOUN 5 conj",
            "[NP my old and new cats] [NP dogs]",
        ),
        (
            "1 has AUX 4 aux|2 never ADV 4 advmod|3 been AUX 4 cop|4 ill ADJ 0 root",
            "[VP has never been] [ADJP ill]",
        ),
        ("1-2 בבית|1 ב ADP 2 case|2 בית NOUN 0 root|3 גדול ADJ 2 amod", "[NP בבית גדול]"),
        ("1 美丽 ADJ 3 amod|2 的 PART 1 mark:rel|3 城市 NOUN 0 root", "[NP 美丽 的 城市]"),
    ],
)
def test_rules(tmp_path, sentence, chunks):
    assert bracketed(*read(tmp_path, rows(sentence))) == chunks


def test_retokenizing_uses_the_real_text(tmp_path):
    content = "# text = 猫咪睡了\n" + rows("1 猫咪 NOUN 2 nsubj|2 睡了 VERB 0 root")
    [doc] = read(tmp_path, content, spacy.blank("zh"), retokenize=True)
    assert (doc.text, len(doc), bracketed(doc)) == ("猫咪睡了", 4, "[NP 猫咪] [VP 睡了]")


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (rows("1 a NN 0 root"), "UPOS is 'NN'"),
        (rows("1 a NOUN 2 dep|2 b NOUN 1 dep"), "do not lead to the root"),
        (rows("1 a NOUN 7 dep"), "do not lead to the root"),
        (rows("2 a NOUN 0 root"), "1 is expected"),
        (rows("1-2 ab"), "runs past"),
        ("1\ta\n", "2 columns"),
    ],
)
def test_a_bad_sentence_is_an_error_or_a_counted_skip(tmp_path, bad, message):
    content = f"{rows('1 a NOUN 0 root')}\n{bad}"
    with pytest.raises(ChunkerError, match=rf"a\.conllu, line 3: .*{message}"):
        read(tmp_path, content)
    with pytest.warns(UserWarning, match="Skipped 1 "):
        assert len(read(tmp_path, content, skip_bad=True)) == 1


TAGS = ["NOUN", "VERB", "AUX", "ADJ", "ADP", "ADV", "DET", "PART", "PUNCT", "PRON"]
RELATIONS = "nsubj obj det amod case aux cop advmod conj cc flat fixed mark nmod:poss"


@pytest.mark.slow
@settings(max_examples=300)
@given(st.data())
def test_any_tree_gives_flat_chunks_that_hold_every_noun(tmp_path_factory, data):
    order = data.draw(st.integers(1, 8).flatmap(lambda n: st.permutations(range(1, n + 1))))
    words = {}
    for place, number in enumerate(order):
        head = data.draw(st.sampled_from(order[:place] or [0]))
        tag, relation = (data.draw(st.sampled_from(of)) for of in (TAGS, RELATIONS.split()))
        words[number] = f"{number} w {tag} {head} {relation}"
    lines = [words[number] for number in sorted(words)]
    is_contracted = len(lines) > 2 and data.draw(st.booleans())
    content = rows("|".join(["1-2 ww"] * is_contracted + lines))
    [doc] = read(tmp_path_factory.getbasetemp(), content)
    edges = [edge for start, end, _ in spans_of(doc) for edge in (start, end)]
    assert edges == sorted(edges) and len(doc) == len(lines) - is_contracted
    chunked = {token.i for span in doc.spans["chunks"] for token in span}
    assert {token.i for token in doc if token.pos_ == "NOUN"} <= chunked
