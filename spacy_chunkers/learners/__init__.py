"""The learners. Each works on arrays and never sees a Doc."""
