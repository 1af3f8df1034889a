"""The prover, the search for the least gamma, and the certificates that they write."""
