from importlib import import_module

import numpy as np
import srsly
from typer.testing import CliRunner

REASON = "needs PyTorch: install the english-build extra"
WIDTH = 32


def run_step(script, *step):
    """In this process, since a new one would take seconds to import PyTorch."""
    app = import_module(f"scripts.{script}.__main__").app
    done = CliRunner().invoke(app, list(map(str, step)), catch_exceptions=False)
    assert done.exit_code == 0, done.output


def write_weights(folder, *, n_pieces, n_layers, model_type="bert", prefix=""):
    """Those of a tiny random encoder, and its config."""
    from safetensors.numpy import save_file

    config = {
        "model_type": model_type,
        "vocab_size": n_pieces,
        "hidden_size": WIDTH,
        "intermediate_size": WIDTH,
        "num_attention_heads": 2,
        "num_hidden_layers": n_layers,
        "max_position_embeddings": 256,
    }
    srsly.write_json(folder / "config.json", config)
    random = np.random.default_rng(0)
    tables = {"word": n_pieces, "position": 256, "token_type": 2}
    weights = {
        f"embeddings.{name}_embeddings.weight": random.normal(size=(size, WIDTH))
        for name, size in tables.items()
    }
    norms = ["embeddings."]
    linear = [f"attention.self.{name}" for name in ("query", "key", "value")]
    for layer in (f"encoder.layer.{number}." for number in range(n_layers)):
        norms += [f"{layer}attention.output.", f"{layer}output."]
        for name in [*linear, "attention.output.dense", "intermediate.dense", "output.dense"]:
            weights[f"{layer}{name}.weight"] = random.normal(size=(WIDTH, WIDTH)) / 20
            weights[f"{layer}{name}.bias"] = np.zeros(WIDTH)
    for name in norms:
        weights[f"{name}LayerNorm.weight"] = np.ones(WIDTH)
        weights[f"{name}LayerNorm.bias"] = np.zeros(WIDTH)
    named = {prefix + name: array.astype(np.float32) for name, array in weights.items()}
    save_file(named, folder / "model.safetensors")
