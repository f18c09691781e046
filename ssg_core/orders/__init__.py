"""The ideas of the paper, one to a module: the canonical form, forcing sets, G[t] and Θ.

All are about an order t of the random nodes. The pivot that uses them is `algorithms/pivot.py`.
These modules are tuned. `examples/plain_pivot.py` has the same definitions, written plainly.
"""
