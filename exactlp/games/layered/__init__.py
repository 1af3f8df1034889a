"""Layered games, whose ratios come as near as one likes to a least bound. docs/lower-bounds.md has the idea.

The players come in layers. In the bad profile K, each team of a layer shares that layer's resources. In the
good profile O, each player uses resources of the layer before, at a price that is just no better.

`kinds` lists the layers that an optimum suggests, `plan` chooses among them, `size` predicts how large the
game will be, and `build` makes it. `search` runs those steps. None of them is trusted: only playing the
game gives a figure.
"""
