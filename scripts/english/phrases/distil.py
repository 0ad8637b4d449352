"""Step 4: train the phrase layers on the gold and on the teacher's labels."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import torch
from spacy.util import minibatch
from torch import Tensor
from tqdm import tqdm

from spacy_chunkers.english.weights import bundled_network
from spacy_chunkers.models.nested.features import N_FEATURES

from ..precision import autocast
from ..training import set_rate
from .layers import PhraseLayers
from .lessons import Lessons, as_inputs
from .training import HELD_OUT, Progress, report, summed_loss

WIDTH, N_LAYERS = 192, 3
#: How much of each part an epoch sees. The rest of the teacher's text is seen with `TEXT_SHARE`.
SHARES = {"masc": 1.0, "masc_hasty": 0.3, "news": 0.7, "craft": 0.2, "gum": 0.8}
TEXT_SHARE = 0.5
DROPOUT = 0.05
MATRIX_RATE, OTHER_RATE = 3e-3, 3e-3
WARM_UP = 0.01
BATCH_TOKENS = 1500
#: Each batch of a step has a thread of its own. The layers are too small to share out.
BATCHES_PER_STEP = 2
THREADS = 2
MUON = True


def distil(work: Path, epochs: int, name="student.pt") -> None:
    torch.set_num_threads(1)
    torch.manual_seed(0)
    taught = sorted(path.stem for path in work.glob("phrases/taught_*.bin"))
    shares = dict.fromkeys(taught, TEXT_SHARE) | SHARES
    lessons = Lessons(bundled_network(), work, [*shares, *HELD_OUT])
    layers = PhraseLayers(N_FEATURES, width=WIDTH, n_layers=N_LAYERS, dropout=DROPOUT)
    weights = list(layers.parameters())
    matrices = [w for w in weights if w.ndim == 2 and min(w.shape) >= 64 and MUON]
    others = [w for w in weights if not any(w is m for m in matrices)]
    optimizers = {torch.optim.AdamW(others, betas=(0.9, 0.98), fused=True): OTHER_RATE}
    if MUON:
        optimizers[
            torch.optim.Muon(matrices, weight_decay=0.03, adjust_lr_fn="match_rms_adamw")
        ] = MATRIX_RATE
    progress = Progress(work / "phrases" / name, layers, *optimizers)

    def read(batch: np.ndarray, random=None) -> Tensor:
        return layers(as_inputs(lessons.features[lessons.tokens_of(batch)]), random)

    def gradients(batch: np.ndarray, random) -> tuple[Tensor, ...]:
        torch.set_num_threads(1)
        with autocast():
            rows = read(batch, random)
        return torch.autograd.grad(
            summed_loss(layers, rows, lessons, batch) / BATCH_TOKENS, weights
        )

    for epoch in range(progress.epochs, epochs):
        random = np.random.default_rng(epoch)
        batches = lessons.batches(lessons.draw(shares, random), BATCH_TOKENS)
        random.shuffle(batches)
        steps = list(minibatch(batches, BATCHES_PER_STEP))
        with ThreadPoolExecutor(THREADS) as pool:
            for step, group in enumerate(tqdm(steps, mininterval=30)):
                found = pool.map(gradients, group, random.spawn(len(group)))
                for weight, *parts in zip(weights, *found, strict=True):
                    weight.grad = torch.stack(parts).mean(dim=0)
                torch.nn.utils.clip_grad_norm_(weights, 1.0, foreach=True)
                for optimizer, rate in optimizers.items():
                    set_rate(optimizer, rate, (epoch + step / len(steps)) / epochs, WARM_UP)
                    optimizer.step()
        progress.finish_epoch()
        lines = [report(layers, read, lessons, name) for name in HELD_OUT]
        print(f"Epoch {epoch + 1}: {'; '.join(lines)}", flush=True)
