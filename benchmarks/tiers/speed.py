"""Both tiers on one thread, against a plain forward pass of the whole encoder."""

from functools import partial

from spacy.util import minibatch

from scripts.english.recipe import RECIPE
from scripts.languages.recipe import BASE
from spacy_chunkers.pipeline.tokenizer import blank

from ..english.speed import System, in_turns, mixed_stream, tokens
from ..harness import Result, Run, peak_gb, write_table
from ..languages.accuracy import pretrained, read
from .accuracy import ACCURATE, PAGE, SMALL, TIERS

_RECIPES = {"en": RECIPE, "de": BASE}
#: The transformers are slow, so they get only this many texts, in turns of this many.
_N_TEXTS, _N_WARM_UP, _TURN = 500, 20, 250
#: The plain pass sorts a turn's texts by length, and pads this many to one size.
_BATCH = 16


def _texts(run: Run, lang: str) -> list[str]:
    texts = mixed_stream(run) if lang == "en" else [doc.text for doc in read(run, blank(lang)).docs]
    return texts[: _N_WARM_UP + _N_TEXTS]


def _plain_pass(lang: str) -> System:
    import torch
    from transformers import AutoModel, AutoTokenizer

    name, revision = _RECIPES[lang].encoder, _RECIPES[lang].revision
    tokenizer = AutoTokenizer.from_pretrained(name, revision=revision)
    model = AutoModel.from_pretrained(name, revision=revision, add_pooling_layer=False)

    @torch.inference_mode()
    def forward(texts: list[str]) -> int:
        for batch in minibatch(sorted(texts, key=lambda text: len(tokenizer.encode(text))), _BATCH):
            model(**tokenizer(batch, padding=True, truncation=True, return_tensors="pt"))
        return len(texts)

    return forward


def speed(run: Run, lang: str) -> Result:
    """Each tier's speed as a multiple of the plain pass's, and the accurate one's in tokens."""
    small, accurate = (pretrained(lang, factory, n_threads=1) for factory in TIERS)
    compare = partial(in_turns, texts=_texts(run, lang), n_warm_up=_N_WARM_UP, turn_size=_TURN)
    against_small = compare(tokens(small), tokens(accurate))
    against_plain = compare(tokens(accurate), _plain_pass(lang))
    return {
        ACCURATE: against_plain["share"],
        SMALL: against_plain["share"] * against_small["share"],
        "tokens": against_small["tokenizer"],
    }


def memory(run: Run, lang: str, factory: str) -> Result:
    tokens(pretrained(lang, factory))(_texts(run, lang)[:_TURN])
    return {"gb": peak_gb()}


def report(run: Run) -> None:
    rows = []
    for lang, name in {"en": "English", "de": "German"}.items():
        found = run.measure(f"tiers_speed_{lang}", speed, lang)
        used = [run.measure(f"tiers_memory_{lang}_{t}", memory, lang, t)["gb"] for t in TIERS]
        accurate = f"{found[ACCURATE]:.1f}×, or {round(found['tokens'], -1):.0f} tokens a second"
        rows.append([f"Speed in {name}", f"{found[SMALL]:.0f}×", accurate])
        rows.append([f"Peak memory in {name}", *(f"{gb:.1f} GB" for gb in used)])
    write_table(PAGE, "tiers-speed", ["On one thread", *(f"`{t}`" for t in TIERS)], rows)
