"""PRISM and Storm: a model, and a question about it, become one simple stochastic game.

- A `Model` is arrays. `explicit` reads one from lists of transitions, and `language` from source: `program` parses
  that, `source` and `translation` write it in a form that Storm cannot misread, and `storm` has it built.
- An expression is parsed by `expressions`, typed by `terms`, and computed in each state by `scope`.
- `asking` settles what the user asks, with `properties` for their syntax, and `reduction` makes the game.
- `writing` goes the other way.
"""
