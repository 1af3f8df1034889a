"""What every other part stands on: the limits, the base of all results, decimal text, a memory test."""
