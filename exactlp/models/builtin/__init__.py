"""The built-in measures: what a model is made of, how it is read, and one file for each measure."""
