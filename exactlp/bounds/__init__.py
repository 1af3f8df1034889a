"""The results: bounds, verdicts and tolls, each with a certificate that the checker has accepted."""
