import numpy as np
from hypothesis import given

from spacy_chunkers.features.table import FeatureTable
from spacy_chunkers.features.weights import WeightTable

from ..helpers import seeds


@given(seeds)
def test_the_table_acts_like_a_dict(seed):
    random, table, expected = np.random.default_rng(seed), FeatureTable(), {0: 0}
    pool = np.append(random.integers(0, 2**48, 300), 0).astype(np.uint64)
    for size in (0, 1, 5, 200):
        keys = random.choice(pool, size)
        assert table.add(keys).tolist() == [
            expected.setdefault(k, len(expected)) for k in keys.tolist()
        ]
        assert table.find(pool).tolist() == [expected.get(key, 0) for key in pool.tolist()]


@given(seeds)
def test_weights_keep_their_values_and_drop_zero_rows(seed):
    random = np.random.default_rng(seed)
    keys = random.integers(1, 2**48, 20).astype(np.uint64)
    weights = random.normal(size=(20, 32)).astype(np.float32)
    weights[::2] = 0
    table = WeightTable.from_state(WeightTable.quantize(keys, weights).to_state(), 23)
    assert len(table.table) == 10
    assert np.allclose(table.of(keys), weights, atol=1e-4)
