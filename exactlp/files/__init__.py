"""Files in and out: text as people save it, TOML and JSON tables, and outputs written whole."""

from exactlp.files.reading import PathLike, read_text
from exactlp.files.writing import check_outputs, check_writable, json_text, write_whole, written_together
