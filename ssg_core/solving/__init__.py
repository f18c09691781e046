"""What solves any game, whichever algorithm asks.

Attractors, the Markov chain of a pair of strategies, strategy improvement in floats and in exact
numbers, and the certificate that judges every answer.
"""
