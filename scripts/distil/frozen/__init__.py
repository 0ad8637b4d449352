"""A teacher whose encoder is too large to fine-tune on a CPU, so that only layers on top learn."""
