"""A code as a graph: a circle for each spin, and a square for each check, joined to its spins."""

from collections.abc import Sequence
from typing import NamedTuple

from .._inputs import as_checks, as_model, as_spins, require
from ..hamiltonian import terms
from ..records import Checks, Couplings, Spins
from .canvas import BLUE, GREY, PALE, RED, Axes, Figure, legend_below, new_figure

# Past these, the picture is a tangle.
MAX_SPINS = 40
MAX_CHECKS = 1000

NODE = 17  # points across, where there is room
ROW = 500  # points that the nodes of one row may fill

Place = tuple[float, float]


class Look(NamedTuple):
    label: str
    marker: str
    edge: str
    face: str = "white"
    ink: str = "black"


SPIN = Look("spin", "o", BLUE)
CHECK = Look("check", "s", GREY)
SATISFIED = Look("satisfied check", "s", GREY)
VIOLATED = Look("violated check", "s", RED, face=RED, ink="white")


def plot_code(
    checks: Checks, couplings: Couplings | None = None, spins: Spins | None = None
) -> Figure:
    """A small code as a graph. Given both couplings and spins, the violated checks are red.

    >>> figure = plot_code([[0, 1], [1, 2], [0, 1, 2]], couplings=[1, -1, 1], spins=[1, 1, 1])
    """
    checks = as_checks(checks)
    require(checks, "there are no checks to draw")
    if spins is not None:
        spins = as_spins(spins)
    n = count_spins(checks, spins)
    checks = as_checks(checks, n)
    if couplings is not None:
        checks, couplings = as_model(checks, couplings, n)
    require(
        n <= MAX_SPINS and len(checks) <= MAX_CHECKS,
        f"a graph shows up to {MAX_SPINS} spins and {MAX_CHECKS:,} checks, "
        f"and this code has {n:,} and {len(checks):,}",
    )
    figure = new_figure(9.5, 3)
    axes = figure.subplots()
    draw_graph(axes, checks, couplings, spins)
    legend_below(figure, axes, columns=3)
    return figure


def count_spins(checks: Checks, spins: Spins | None) -> int:
    if spins is None:
        return 1 + max(map(max, checks))
    return len(spins)


def draw_graph(
    axes: Axes, checks: Checks, couplings: Couplings | None, spins: Spins | None
) -> None:
    """Spins in the middle row, the checks of the smallest K above them, and the others below."""
    least = min(map(len, checks))
    above = [a for a, check in enumerate(checks) if len(check) == least]
    below = [a for a, check in enumerate(checks) if len(check) > least]
    check_places = in_a_row(above, y=1) | in_a_row(below, y=-1)
    spin_places = in_a_row(range(count_spins(checks, spins)), y=0)
    longest_row = max(len(spin_places), len(above), len(below))
    size = min(NODE, ROW / longest_row)

    looks = [CHECK] * len(checks)
    if couplings is not None and spins is not None:
        products = terms(checks, couplings, spins)
        looks = [VIOLATED if product < 0 else SATISFIED for product in products]

    for i, place in spin_places.items():
        draw_node(axes, place, SPIN, size, i, sign_at(spins, i))
    for a, place in check_places.items():
        draw_node(axes, place, looks[a], size, a, sign_at(couplings, a))
        for i in checks[a]:
            draw_edge(axes, place, spin_places[i], looks[a])
    for look in dict.fromkeys([SPIN, *looks]):  # no points, but a line of the legend
        axes.plot([], [], look.marker, ms=10, mec=look.edge, mfc=look.face, label=look.label)

    bottom = -1.4 if below else -0.4
    axes.set(xlim=(0, 1), ylim=(bottom, 1.4))
    axes.axis("off")


def in_a_row(numbers: Sequence[int], y: float) -> dict[int, Place]:
    """Evenly spaced between x = 0 and x = 1.

    >>> in_a_row([3, 7], y=1)
    {3: (0.25, 1), 7: (0.75, 1)}
    """
    return {number: ((p + 0.5) / len(numbers), y) for p, number in enumerate(numbers)}


def sign_at(values: Sequence[float] | None, index: int) -> str:
    if values is None:
        return ""
    if values[index] == 0:
        return "0"
    return "+" if values[index] > 0 else "\N{MINUS SIGN}"


def draw_node(axes: Axes, place: Place, look: Look, size: float, number: int, sign: str) -> None:
    """Its sign goes inside it. A spin's number goes to its left, and a check's on its far side."""
    x, y = place
    axes.plot(x, y, look.marker, ms=size, mec=look.edge, mfc=look.face, mew=1.5)
    font = {"size": 0.75 * size, "color": look.ink, "weight": "bold"}
    axes.text(x, y, sign, font, ha="center", va="center")
    offset = (-1.1 * size, 0) if look == SPIN else (0, y * size)
    axes.annotate(
        str(number),
        place,
        offset,
        textcoords="offset points",
        ha="center",
        va="center",
        size=max(1, size / 2),
        bbox={"fc": "white", "ec": "none", "pad": 0.5},
    )


def draw_edge(axes: Axes, check: Place, spin: Place, look: Look) -> None:
    xs, ys = zip(check, spin, strict=True)
    if look == VIOLATED:
        axes.plot(xs, ys, color=RED, lw=1.2, zorder=0)
    elif look == SATISFIED:
        axes.plot(xs, ys, color=PALE, lw=0.8, ls="--", zorder=0)
    else:
        axes.plot(xs, ys, color=GREY, lw=0.8, zorder=0)
