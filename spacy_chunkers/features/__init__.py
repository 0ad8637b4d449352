"""Templates, hashing and weight tables. Nothing here sees a Doc."""
