"""A matplotlib figure as a result. matplotlib is an optional extra, imported on first use."""

import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from exactlp.errors import InputError, import_extra
from exactlp.files import PathLike, write_whole
from exactlp.report.escape import terminal

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FLOAT_BITS = 60  # To which an exact number is approximated for drawing: a few more than a float holds.
_DOTS_PER_INCH = 110  # The widest picture then fits a laptop's screen.
# Without these, a file would hold the date or matplotlib's version.
_METADATA = {"png": {"Software": None}, "svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}


def new_figure(title: str, width: float, height: float) -> "Figure":
    """An empty figure of this size in inches. The title is plain text, whatever it holds."""
    figure = import_extra("matplotlib.figure", "plot").Figure((width, height), layout="constrained")
    figure.suptitle(terminal(title), parse_math=False, wrap=False)
    return figure


def picture_format(path: PathLike) -> str:
    """The format that the name asks for. A picture that could not be drawn is refused, before any work."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in _METADATA:
        raise InputError(f"{path}: a picture's name must end in .png, .svg or .pdf")
    import_extra("matplotlib", "plot")
    return suffix


@dataclass(frozen=True)
class Picture:
    """What `plot` returns. Jupyter shows it as an image."""

    figure: "Figure" = field(repr=False)
    """The matplotlib figure, for further styling."""

    def save(self, path: PathLike) -> None:
        """Write it as .png, .svg or .pdf. Raises InputError for another name, or if that fails."""
        write_whole(path, self._bytes(picture_format(path)))

    def _repr_png_(self) -> bytes:
        return self._bytes("png")

    def _bytes(self, format: str) -> bytes:
        stream = io.BytesIO()
        with import_extra("matplotlib", "plot").rc_context({"svg.hashsalt": "exactlp"}):
            self.figure.savefig(stream, format=format, dpi=_DOTS_PER_INCH, metadata=_METADATA[format])
        return stream.getvalue()
