"""A frozen transformer as an encoder. Only `running.py` imports PyTorch."""
