"""A small recurrent network on 16-bit integers.

A word's vector goes through one convolution, two bidirectional LSTM layers and one dense layer.
Each is 128 wide, and is added to its input. The outputs are IOBES scores and a word class.

The vector and its part in the convolution are cached per word type. The rest has exact integer
sums, so a sentence gets the same scores in any batch. The kernels skip pruned weights, and use
AVX-512 or AVX2 where available. A sequence of over 192 tokens is read in overlapping windows, and
decoded as a whole.
"""
