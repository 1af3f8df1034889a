"""Results as text, JSON, LaTeX and plots.

Each result names its view: a module here with `as_text` and `as_json`. The views share `phrases`, `numbers`,
`headline`, `as_read`, `piecewise` and `escape`.
"""
