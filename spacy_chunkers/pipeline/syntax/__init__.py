"""An English Doc's phrases as a tree, and what goes with each verb. Triples and facts share it."""
