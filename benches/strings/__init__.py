"""The benchmark of transducers and noodles."""
