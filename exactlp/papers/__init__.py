"""The claims that ship with the package, one folder a paper, and the audit that decides them."""
