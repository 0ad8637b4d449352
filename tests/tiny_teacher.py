"""A `transformer_chunker` with random layers, on a tiny random RoBERTa."""

from dataclasses import replace

import pytest
import spacy

from .helpers import SAMPLE

#: With this, making the component does not fetch the real encoder.
SELF_CONTAINED = {"model": {"save_encoder": True}}
WIDTH = 32


def write_roberta(folder, seed=0):
    torch, tokenizers, transformers = map(
        pytest.importorskip, ("torch", "tokenizers", "transformers")
    )
    pieces = tokenizers.ByteLevelBPETokenizer()
    special = ["<s>", "<pad>", "</s>", "<unk>", "<mask>"]
    pieces.train_from_iterator([SAMPLE.read_text("utf-8")], special_tokens=special, min_frequency=1)
    config = transformers.RobertaConfig(
        vocab_size=pieces.get_vocab_size(),
        hidden_size=WIDTH,
        intermediate_size=WIDTH,
        num_hidden_layers=8,
        num_attention_heads=2,
    )
    torch.manual_seed(seed)
    transformers.RobertaModel(config).save_pretrained(folder)
    pieces.save_model(str(folder))
    return folder


def saved_teacher(folder, **changes):
    """It names the folder as its encoder."""
    import torch

    from scripts.distil.calibration import Calibration
    from scripts.distil.teaching import export
    from scripts.distil.teaching.teacher import Teacher
    from scripts.english.recipe import RECIPE

    recipe = replace(RECIPE, **{"encoder": str(folder), "revision": None} | changes)
    torch.manual_seed(0)
    members = [Teacher(recipe, 2 * WIDTH + 2) for _ in range(2)]
    is_in_a_noun_phrase = slice(
        1 + 4 * RECIPE.labels.index("NP"), 5 + 4 * RECIPE.labels.index("NP")
    )
    noun = len(RECIPE.scheme) + RECIPE.word_classes.index(("NN", "NOUN"))
    for member in members:  # so that it finds some terms
        member.layers.output.bias.data[is_in_a_noun_phrase] += 0.5
        member.layers.output.bias.data[noun] += 0.5
    return export.saved_teacher(recipe, members, folder, Calibration(sharpness=10))


def pipeline_of(saved, **config):
    nlp = spacy.blank("en")
    nlp.add_pipe("transformer_chunker", config=SELF_CONTAINED | config).from_bytes(saved)
    return nlp
