from pathlib import Path

import pytest
import srsly
from conlleval import evaluate

from spacy_chunkers import read_gold

from ..helpers import HELD_OUT, gold, phrases


def test_docbin_and_conll_score_the_same_as_conlleval(cli, english):
    cli("convert", HELD_OUT, "test.spacy")
    table = cli("evaluate", "english_chunker", HELD_OUT).out
    assert table == cli("evaluate", "english_chunker", "test.spacy", "--output", "scores").out
    predicted = cli("chunk", "test.spacy", "--format", "conll").out.splitlines()
    lines = [line for line in HELD_OUT.read_text().splitlines() if not line.startswith("#")]
    rows = [
        f"{row} {guess.split()[-1]}" if row else ""
        for row, guess in zip(lines, predicted, strict=False)
    ]
    expected = evaluate(rows)["overall"]["chunks"]["evals"]["f1"]
    assert srsly.read_json("scores")["spans_chunks_f"] == pytest.approx(expected)
    n_gold = sum(len(doc.spans["chunks"]) for doc in gold(english, HELD_OUT))
    assert table.split()[-2:] == [f"{100 * expected:.2f}", str(n_gold)] and expected > 0.9


def test_errors_show_the_sentences_that_differ_most_common_first(cli):
    right = [[0, 3, "NP"], [4, 9, "VP"], [11, 13, "NP"]]
    records = [
        {"text": "She slept. We left <b>.", "label": [*right, [14, 22, "<i>"]]},
        {"text": "Cats sleep.", "label": [[0, 10, "NP"]]},
        {"text": "Dogs barked.", "label": [[0, 11, "NP"]]},
        {"text": "Birds sang.", "label": [[0, 5, "NP"], [6, 10, "VP"]]},
    ]
    srsly.write_jsonl("gold.jsonl", records)
    cli("evaluate", "english_chunker", "gold.jsonl", "--errors", "errors.html")
    page = Path("errors.html").read_text("utf-8")
    assert "3 sentence(s) differ" in page and "slept" not in page and "Birds" not in page
    assert page.index("NP → NP VP") < page.index("Cats") < page.index("Dogs") < page.index("&lt;b")
    assert "<b>" not in page and "<i>" not in page and "&lt;i&gt;" in page


def test_retokenize_and_bare_tags(cli, nlp):
    Path("np.txt").write_text("A I\nwell-known I\ncat I\n. O\n")
    cli("convert", "np.txt", "out.spacy", "--retokenize", "en")
    [doc] = read_gold("out.spacy", nlp)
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
