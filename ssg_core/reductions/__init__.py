"""A model and a question become one simple stochastic game, and the answer comes back in the model's own terms.

Readers fill a `Model`, mostly through a `ModelDraft`. Each question is a `Problem` in a module of its own: it lays
the game out, and reads its answer off a solution. `certificates` checks that answer on the model alone.
"""
