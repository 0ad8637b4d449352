import pytest

torch = pytest.importorskip("torch")
pytestmark = pytest.mark.slow


@pytest.fixture
def layers():
    """A linear layer, the same in integers, and rows in which one column is far larger."""
    from spacy_chunkers.encoders.transformer import integers

    if not integers.are_fast():
        pytest.skip("integers are used only on x86")
    torch.manual_seed(0)
    linear, rows = torch.nn.Linear(64, 48), torch.randn(3, 50, 64)
    rows[:, :, 7] = 3 * rows[:, :, 7] + 100
    with torch.no_grad():
        yield linear, integers.IntegerLinear(linear, rows[0]), rows[1:]


def test_it_is_close_to_floats_beside_a_large_column(layers):
    linear, rounded, rows = layers
    assert (rounded(rows) - linear(rows)).abs().mean() < 0.02 * linear(rows).std(dim=1).mean()


def test_a_row_does_not_depend_on_the_others(layers):
    _, rounded, rows = layers
    rows[1] *= 1000
    assert torch.equal(rounded(rows)[:1, :3], rounded(rows[:1, :3]))


def test_the_largest_integers_do_not_overflow(layers):
    linear, rounded, rows = layers
    linear.weight[:] = linear.weight[:, :1]
    sample = torch.randn(1000, 64)
    row = torch.ones(1, 1, 64).index_fill(2, torch.tensor([0]), -1) * 50
    assert type(rounded)(linear, sample)(row) == pytest.approx(linear(row), rel=0.02, abs=0.1)
