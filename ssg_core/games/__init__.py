"""What a game is, and the ways to make one that need no file.

A `Draft` may be wrong, and `validation` alone makes a `Game` of it. The generators, the MAX-binary
form and the stopping versions make new games. Nothing here solves one.
"""
