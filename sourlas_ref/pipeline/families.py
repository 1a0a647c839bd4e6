"""The table of families."""

from .binary import Sourlas
from .code import Code
from .parity import Gallager, MacKayNeal
from .variants import Multilevel, OneWay, Phases

FAMILIES: dict[str, type[Code]] = {
    "sourlas": Sourlas,
    "gallager": Gallager,
    "mackay-neal": MacKayNeal,
    "multilevel": Multilevel,
    "one-way": OneWay,
    "phases": Phases,
}
