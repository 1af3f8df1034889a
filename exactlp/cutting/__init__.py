"""Finds the least gamma by Kelley's cutting-plane method, which is also called row generation.

A row is linear in the unknowns, and must hold at infinitely many loads. So the least gamma is the optimum of
a semi-infinite linear program. A *cut* is the row at one place. The *master program* holds the cuts so far.
A *separation oracle* takes its solution, and returns cuts that it violates, or proofs that there are none.

`optimise.py` is the way in.
"""
