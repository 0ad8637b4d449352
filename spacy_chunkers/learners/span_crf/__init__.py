"""Spans from few sentences: a CRF on sparse and dense features, whose tags share weights.

- It is one CRF over IOBES tags, without transition scores, trained by AdaGrad.
- A tag's weight is the sum of its own, its label's and its position's. So `B-DISH` learns from
  `S-DISH` and from `B-PRICE`.
- In training, every wrong tag gains a margin, and `O` inside a gold span gains more. Otherwise a
  CRF on little data finds too few spans.
- Each visit hides half of the sparse features and a quarter of the dense ones. The presets' word
  pairs are not used.
- The dense features are the network's states after each LSTM layer, a word's vector, and decaying
  sums of the vectors to its left and right. A word's bundled vector is the sum of its pieces'
  vectors, so an unseen word has one too. In English, only a word's first 32 bytes count.
- Up to three more models, each trained without one fold, calibrate the scores.
"""
