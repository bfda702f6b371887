"""The modules, names and signatures of libmata 1.28.2, on top of mata.

A script moves over by changing `from libmata import ...` to `from mata.libmata import ...`.
"""
