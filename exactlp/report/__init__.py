"""Results as text, JSON, LaTeX and plots. A view is a module with `as_text` and `as_json`."""
