"""Speed on text that no cache has seen, beside English's and the German parser's."""

from random import Random
from statistics import mean, median

import spacy

from scripts.languages.text import lines_of, text_files

from ..english import speed as english
from ..harness import SPEED_PAGE, Result, Run, write_table
from .accuracy import LANGUAGES, german_parser, pretrained

#: Each stream has about this many words, of which the first share is for warming up.
_N_WORDS, _WARM_UP_SHARE = 150_000, 0.05
_ROUNDS = 3
_PARSER = "parser"


def _texts(run: Run, lang: str) -> list[str]:
    """Distinct lines of all genres, in random order."""
    files = text_files(run.data if lang == "en" else run.data / "languages" / lang)
    lines = sorted({line for file in files for line in lines_of(file)})
    share = _N_WORDS / sum(line.count(" ") + 1 for line in lines)
    return Random(0).sample(lines, round(min(share, 1) * len(lines)))


def stream(run: Run, lang: str, system: str) -> Result:
    """Text in, and each Doc's noun chunks listed."""
    nlp = german_parser() if system == _PARSER else pretrained(lang, noun_chunks=True)
    texts = _texts(run, lang)
    return english.in_turns(
        english.noun_chunks(nlp),
        english.tokens(spacy.blank(lang)),
        texts,
        n_warm_up=round(_WARM_UP_SHARE * len(texts)),
    )


def report(run: Run) -> None:
    jobs = [*((lang, "ours") for lang in ("en", *LANGUAGES)), ("de", _PARSER)]
    rounds = [
        {job: run.measure(f"languages_speed_{'_'.join(job)}_{n}", stream, *job) for job in jobs}
        for n in range(_ROUNDS)
    ]
    shares = {job: median(one[job]["share"] for one in rounds) for job in jobs}
    columns = {f"`{lang}`": shares[lang, "ours"] for lang in ("en", *LANGUAGES)}
    columns["Mean without `en`"] = mean(shares[lang, "ours"] for lang in LANGUAGES)
    rows = [
        ["Against the tokenizer", *columns.values()],
        ["Against English's share", *(share / shares["en", "ours"] for share in columns.values())],
    ]
    write_table(SPEED_PAGE, "languages", ["Speed", *columns], rows)
    against_parser = f"{shares['de', 'ours'] / shares['de', _PARSER]:.1f}×"
    rows = [["`pretrained_chunker`", against_parser]]
    write_table(SPEED_PAGE, "german", ["German", "Against `de_core_news_sm`"], rows)
