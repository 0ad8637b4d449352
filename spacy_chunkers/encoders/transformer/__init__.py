"""A frozen transformer as an encoder. Only `running.py` and `integers.py` import PyTorch."""
