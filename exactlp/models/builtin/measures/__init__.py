"""One file a measure, each with one subclass of `Model`. A new file is found without being listed."""

from importlib import import_module
from pkgutil import iter_modules

from exactlp.models.builtin.model import Model

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

MEASURES: dict[str, type[Model]] = {measure.measure: measure for measure in Model.__subclasses__()}
