"""The teacher. Its encoder is too large to fine-tune on a CPU, so only layers on top learn."""
