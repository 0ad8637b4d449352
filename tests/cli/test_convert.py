from pathlib import Path

from spacy_chunkers.corpus.docbin import read_gold

from ..helpers import HELD_OUT, phrases


def test_docbin_and_conll_score_the_same(cli):
    cli("convert", HELD_OUT, "test.spacy")
    table = cli("evaluate", "english_chunker", HELD_OUT).out
    assert table == cli("evaluate", "english_chunker", "test.spacy").out
    assert all(word in table for word in ("precision", "SBAR", "all"))


def test_retokenize_and_bare_tags(cli, nlp):
    Path("np.txt").write_text("A I\nwell-known I\ncat I\n. O\n")
    cli("convert", "np.txt", "out.spacy", "--retokenize", "en")
    [doc] = read_gold("out.spacy", nlp.vocab)
    assert (doc.text, len(doc), phrases(doc)) == (
        "A well-known cat.",
        6,
        [("A well-known cat", "NP")],
    )


def test_a_bad_row_writes_nothing_unless_skipped(cli):
    Path("bad.txt").write_text("a DT B-NP\n\nb NN\n\nc NN O\n")
    assert "bad.txt, line 3" in cli("convert", "bad.txt", "out.spacy", fails=True).err
    assert not Path("out.spacy").exists()
    assert "Skipped 1 " in cli("convert", "bad.txt", "out.spacy", "--skip-bad").err


def test_evaluate_needs_gold_under_the_pipelines_key(cli):
    done = cli("evaluate", "english_chunker", HELD_OUT, "--columns", "word,tag,other", fails=True)
    assert "['other']" in done.err
