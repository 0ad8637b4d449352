"""Teaching, labelling, distilling and quantizing a network, for any bundle's `Recipe`."""

import os

# Batches have thousands of shapes. With PyTorch's own limits, it would prepare its routines for
# each shape again and again.
for _name in ("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "LRU_CACHE_CAPACITY"):
    os.environ.setdefault(_name, "30000")
