"""The shift search, which works on the highest negative term. It suits integer loads that grow for ever.

Where a higher term can outweigh that one, it takes a Taylor shift, a -> a + 1. Elsewhere it splits into
a >= b and b >= a, which is known as successive difference substitution.
"""
