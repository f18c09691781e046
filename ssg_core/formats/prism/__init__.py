"""PRISM and Storm: a model, and a question about it, become one simple stochastic game.

`explicit` reads a `Model` from lists of transitions, and `language` has Storm build one from source.
`asking` settles what the user asks, with `properties` and `expressions` for PRISM's syntax, and `reduction`
makes the game. `writing` goes the other way.
"""
