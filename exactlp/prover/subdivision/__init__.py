"""The subdivision search, for rows on which the shift search stalls.

The shift search follows the highest negative term, which suits integer loads that grow for ever. This one
locates the places where a row touches zero, first roughly and then exactly, and treats each on its own:
on an edge of the region or inside it, beside a corner, or far out along a ray.
"""
