"""What all the rest stands on, and that knows nothing of games.

Errors, limits on input, exact numbers, seeded chance and compiled loops.
"""
