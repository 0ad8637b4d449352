"""Both tiers on the test sets of the model cards."""

from statistics import mean

from scripts.english import sources
from spacy_chunkers import read_gold
from spacy_chunkers.gold.corpus import make_example
from spacy_chunkers.gold.running_text import detokenize

from ..english.accuracy import calibration_error, chunked, f_score, held_out, paragraphs
from ..harness import ACCURACY_PAGE, Result, Run, write_table
from ..languages import accuracy as languages

SMALL, ACCURATE = TIERS = ("pretrained_chunker", "transformer_chunker")
PAGE = "guides/choosing.md"


def english(run: Run, factory: str) -> Result:
    nlp = languages.pretrained("en", factory)
    gold = run.corpus("conll2000", nlp.vocab)[1]
    news, on_tokens = list(map(detokenize, gold)), list(map(make_example, gold))
    examples = chunked(nlp, news)
    masc = chunked(nlp, held_out(sources.masc_files(run.data)[1], nlp))
    return {
        "news": f_score(examples),
        "paragraphs": f_score(chunked(nlp, paragraphs(news))),
        "tokens": 100 * nlp.evaluate(on_tokens)["spans_chunks_f"],
        "masc": f_score(masc),
        "calibration": max(map(calibration_error, (examples, masc))),
    }


def other_domains(run: Run, factory: str) -> Result:
    nlp = languages.pretrained("en", factory)
    files = sorted((run.data / "treebanks" / "mctb").glob("*.mrg"))
    domains = (list(map(detokenize, read_gold(file, nlp, skip_bad=True))) for file in files)
    return {"mctb": mean(f_score(chunked(nlp, docs)) for docs in domains)}


def teachers(run: Run) -> dict[str, Result]:
    return {
        lang: run.measure(f"tiers_{lang}", languages.ours, lang, ACCURATE)
        for lang in languages.LANGUAGES
    }


def _column(run: Run, factory: str, by_language: dict[str, Result]) -> dict[str, float | str]:
    own = run.measure(f"tiers_english_{factory}", english, factory)
    own |= run.measure(f"tiers_domains_{factory}", other_domains, factory)
    f, calibration = (
        mean(found[name] for found in by_language.values()) for name in ("f", "calibration")
    )
    return {
        "English news: CoNLL-2000's test file": own["news"],
        "The same in paragraphs": own["paragraphs"],
        "The same on the corpus's own tokens, as papers report it": own["tokens"],
        "English, 15 genres: held-out MASC": own["masc"],
        "English, five other domains: MCTB": own["mctb"],
        f"The mean of {len(by_language)} other languages": f,
        "Calibration error in English: the larger of news and MASC": f"{own['calibration']:.3f}",
        "Calibration error: the mean of the other languages": f"{calibration:.3f}",
    }


def report(run: Run) -> None:
    small, accurate = languages.measured(run), teachers(run)
    columns = _column(run, SMALL, small), _column(run, ACCURATE, accurate)
    rows = [[name, *(column[name] for column in columns)] for name in columns[0]]
    write_table(PAGE, "tiers-accuracy", ["F1 from raw text", *(f"`{t}`" for t in TIERS)], rows)

    rows = [
        [
            f"`{lang}`",
            found["f"],
            *(f"{found[name] - small[lang][name]:+.2f}" for name in ("f", "roots", "tags")),
            f"{found['calibration']:.3f}",
        ]
        for lang, found in accurate.items()
    ]
    header = ["Language", "F1", "Gain in F1", "In argument roots", "In tags", "Calibration error"]
    write_table(ACCURACY_PAGE, "tiers-languages", header, rows)
