"""The public calls that put the parts together. Each mirrors the command of its name."""

from typing import TYPE_CHECKING

from exactlp._support.lazy import on_first_use

__all__ = ["bound", "number", "tolls", "verify", "welfare"]

if TYPE_CHECKING:
    from exactlp.api.bounds import bound, number
    from exactlp.api.incentives import tolls, welfare
    from exactlp.api.verdicts import verify
else:
    __getattr__ = on_first_use(
        __name__, {"bounds": ["bound", "number"], "incentives": ["tolls", "welfare"], "verdicts": ["verify"]}
    )
