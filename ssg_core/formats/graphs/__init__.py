"""Games as graphs with attributes: GraphML, DOT and networkx.

Each reader follows its own grammar and hands nodes and arcs to `attributed.GraphDraft`, which alone decides
what they mean, with `chances` for probabilities, `captions` for the text of labels and `shapes` for types.
"""
