"""Changing one number of a game: the changed game, what that does to its solution, and the curve over all choices."""
