"""The table of code families, and the table of ways to draw a random matrix."""

from .._inputs import as_choice, require
from ..construction import make_code
from ..extensions.poisson import make_poisson_code
from .code import Code
from .ldpc import GallagerCode, MacKayNealCode
from .sourlas import SourlasCode
from .variants import MultilevelCode, OneWayCode, PhaseCode

FAMILIES: dict[str, type[Code]] = {
    "sourlas": SourlasCode,
    "gallager": GallagerCode,
    "mackay-neal": MacKayNealCode,
    "multilevel": MultilevelCode,
    "one-way": OneWayCode,
    "phases": PhaseCode,
}
ENSEMBLES = {"regular": make_code, "poisson": make_poisson_code}


def choose_family(name: str | None, parity: bool) -> str:
    """Return the name of the family that the options --family and --parity ask for."""
    default = "gallager" if parity else "sourlas"
    family = as_choice("family", name or default, FAMILIES)
    require(family == default or not parity, f"--parity means --family gallager, not {family}")
    return family
