"""Decides whether a polynomial is non-negative for all loads, with a proof or a counterexample.

As in Pólya's theorem, the polynomial is rewritten until it has no negative coefficient. A proof is a tree of
substitutions and squares that does so, and `tree.py` lists its steps. `decide.py` is the way in.
"""
