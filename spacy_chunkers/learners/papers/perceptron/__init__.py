"""The linear-chain model: Collins (2002), with margin and CRF training."""
