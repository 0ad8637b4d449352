"""Speed on text that no cache has seen, and memory, beside English's and the German parser's."""

from random import Random
from statistics import mean, median

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from scripts.languages.text import lines_of, text_files
from spacy_chunkers.pipeline.tokenizer import blank

from ..english import speed as english
from ..harness import SPEED_PAGE, Result, Run, peak_gb, seconds, write_table
from .accuracy import BUNDLED, german_parser, pretrained

#: Each stream has about this many characters, of which the first share is for warming up.
_N_CHARACTERS, _WARM_UP_SHARE = 900_000, 0.05
#: The chunker alone is timed on this many tokens. The languages take turns, in so many steps.
_N_TOKENS, _N_TURNS = 100_000, 5
#: A round of all the languages takes more than a minute.
_ROUNDS, _ROUNDS_OF_ALL = 3, 2
_PARSER = "parser"


def _texts(run: Run, lang: str) -> list[str]:
    """Distinct lines of all genres, in random order."""
    files = text_files(run.data if lang == "en" else run.data / "languages" / lang)
    lines = sorted({line for file in files for line in lines_of(file)})
    share = _N_CHARACTERS / sum(map(len, lines))
    return Random(0).sample(lines, round(min(share, 1) * len(lines)))


def german_stream(run: Run, system: str) -> Result:
    """Text in, and each Doc's noun chunks listed."""
    nlp = german_parser() if system == _PARSER else pretrained("de", noun_chunks=True)
    texts = _texts(run, "de")
    return english.in_turns(
        english.noun_chunks(nlp),
        english.tokens(spacy.blank("de")),
        texts,
        n_warm_up=round(_WARM_UP_SHARE * len(texts)),
    )


def _tokenized(run: Run, nlp: Language) -> list[Doc]:
    docs, n_tokens = [], 0
    for text in _texts(run, nlp.lang):
        if n_tokens < _N_TOKENS:
            docs.append(nlp.make_doc(text))
            n_tokens += len(docs[-1])
    return docs


def own_times(run: Run) -> Result:
    """Seconds per token, for Docs that are already tokenized."""
    pipelines = {lang: pretrained(lang) for lang in ("en", *BUNDLED)}
    docs = {lang: _tokenized(run, nlp) for lang, nlp in pipelines.items()}
    for nlp in pipelines.values():
        nlp("Warm up.")
    times = dict.fromkeys(pipelines, 0.0)
    for turn in range(_N_TURNS):
        for lang, nlp in pipelines.items():
            times[lang] += seconds(list, nlp.pipeline[0][1].pipe(docs[lang][turn::_N_TURNS]))
    return {lang: time / sum(map(len, docs[lang])) for lang, time in times.items()}


def memory(run: Run, has_chunkers: bool) -> Result:
    """Of a pipeline for each language, after a short text. One German chunker is in both runs."""
    pipelines = [pretrained("de"), *map(pretrained if has_chunkers else blank, BUNDLED)]
    for nlp in pipelines:
        nlp("Warm up.")
    return {"gb": peak_gb()}


def report(run: Run) -> None:
    rounds = [run.measure(f"languages_times_{n}", own_times) for n in range(_ROUNDS_OF_ALL)]
    ratios = {lang: median(one[lang] / one["en"] for one in rounds) for lang in BUNDLED}
    cells = [f"`{lang}` {ratio:.2f}" for lang, ratio in ratios.items()]
    rows = [[mean(ratios.values()), ", ".join(cells)]]
    write_table(SPEED_PAGE, "languages", ["Mean", "Time per token, against English"], rows)

    without, ours = (run.measure(f"languages_memory_{n}", memory, n)["gb"] for n in (False, True))
    rows = [[f"{1000 * without:.0f} MB", f"{1000 * ours:.0f} MB", f"{ours / without:.2f}×"]]
    header = ["35 tokenizers and one chunker", "With all 35 chunkers", "Ratio"]
    write_table(SPEED_PAGE, "languages-memory", header, rows)

    shares = {
        system: median(
            run.measure(f"languages_speed_de_{system}_{n}", german_stream, system)["share"]
            for n in range(_ROUNDS)
        )
        for system in ("ours", _PARSER)
    }
    rows = [["`pretrained_chunker`", f"{shares['ours'] / shares[_PARSER]:.1f}×"]]
    write_table(SPEED_PAGE, "german", ["German", "Against `de_core_news_sm`"], rows)
