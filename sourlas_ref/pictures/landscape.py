"""Plot the energy of every state of a small code against the state's overlap with the message."""

from collections import Counter
from itertools import product

from .._inputs import as_system, require
from ..fields import local_fields
from ..hamiltonian import energy
from ..ising import overlap
from ..records import Checks, Couplings, Spins
from .canvas import BLUE, PALE, RED, Axes, Figure, FigureBase, legend_below, new_figure

MAX_LANDSCAPE = 12  # The largest N that is drawn, since all 2^N states are visited.
LARGEST_AREA = 200  # The area of the largest disc, in square typographic points.
MAX_STACKED_COUNTS = 13  # This many numbers fit above one another in a panel.

Position = tuple[float, float]  # A state's overlap and energy.


def plot_landscape(checks: Checks, couplings: Couplings, message: Spins) -> Figure:
    """Plot the energy of all 2^N states against their overlap, and count the local minima.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        message: The message that was sent, as spins. It can have up to 12 spins.

    Returns:
        A matplotlib figure with three panels: for the checks of the smallest K alone, for those of
        the largest K alone, and for all the checks. If all checks have the same K, it has one.

    >>> figure = plot_landscape([[0, 1], [1, 2], [0, 1, 2]], couplings=[1, 1, 1], message=[1, 1, 1])
    """
    checks, couplings, message = as_system(checks, couplings, message)
    require(checks, "there are no checks to draw")
    require(
        len(message) <= MAX_LANDSCAPE,
        f"an energy landscape shows all 2^N states, so N is limited to {MAX_LANDSCAPE}, "
        f"but this message has N = {len(message):,}",
    )
    figure = new_figure(10, 3.8)
    draw_landscapes(figure, checks, couplings, message)
    return figure


def draw_landscapes(
    figure: FigureBase, checks: Checks, couplings: Couplings, message: Spins
) -> None:
    """Draw the panels of `plot_landscape` on an existing figure."""
    degrees = sorted(set(map(len, checks)))
    groups = {f"K = {K} alone": [K] for K in (degrees[0], degrees[-1])}
    if len(degrees) > 1:
        groups["all checks"] = degrees
    for column, (title, group) in enumerate(groups.items(), 1):
        axes = figure.add_subplot(1, len(groups), column)
        on = [a for a, check in enumerate(checks) if len(check) in group]
        draw_landscape(axes, title, [checks[a] for a in on], [couplings[a] for a in on], message)
    legend_below(figure, axes, columns=3)


def draw_landscape(
    axes: Axes, title: str, checks: Checks, couplings: Couplings, message: Spins
) -> None:
    """Draw one panel. A grey disc stands for all the states with one overlap and one energy.

    The local minima among those states make a red disc inside the grey one, on the same scale.
    """
    states = []
    minima = []
    for state in map(list, product((-1, 1), repeat=len(message))):
        position = overlap(state, message), energy(checks, couplings, state)
        states.append(position)
        # In a local minimum, no spin is opposed to its field.
        fields = local_fields(checks, couplings, state)
        if all(h * S >= 0 for h, S in zip(fields, state, strict=True)):
            minima.append(position)

    # The 10 keeps a single state small, even if no other state shares its position.
    area = LARGEST_AREA / max(*Counter(states).values(), 10)
    draw_discs(axes, states, area, PALE, "states (the area shows how many)")
    draw_discs(axes, minima, area, RED, "local minima (the number shows how many)")

    gap = axes.dataLim.height / MAX_STACKED_COUNTS
    for position, count in count_nearby(minima, gap).items():
        axes.annotate(str(count), position, (4, -11), textcoords="offset points", color=RED, size=8)

    H = energy(checks, couplings, message)
    axes.plot(1, H, "o", ms=10, mfc="none", mec=BLUE, mew=1.5, label="the message")

    axes.set_title(f"{title}\nlocal minima: {len(minima):,}")
    axes.set(xlabel="overlap with the message", ylabel="energy H", xlim=(-1.17, 1.17))
    axes.margins(y=0.1)


def draw_discs(axes: Axes, states: list[Position], area: float, color: str, label: str) -> None:
    """Draw a disc at each distinct (overlap, energy) pair in `states`.

    Each state with that overlap and energy adds `area` to the area of the disc.
    """
    counts = Counter(states)
    overlaps, energies = zip(*counts, strict=True)
    areas = [6 + area * count for count in counts.values()]
    axes.scatter(overlaps, energies, areas, color, label=label)


def count_nearby(minima: list[Position], gap: float) -> Counter[Position]:
    """Count the local minima at each point of the plot, merging points too close to label apart.

    Minima are merged if they have the same overlap and their energies are within `gap` of the
    lowest among them. They are counted at that lowest energy. A position is (overlap, energy).

    >>> count_nearby([(0, -4), (0, -4), (0, -3.5), (0, -2), (1, -4)], gap=1)
    Counter({(0, -4): 3, (0, -2): 1, (1, -4): 1})
    """
    counts: Counter[Position] = Counter()
    lowest_m, lowest_H = min(minima)
    for m, H in sorted(minima):
        if m != lowest_m or H > lowest_H + gap:
            lowest_m, lowest_H = m, H
        counts[lowest_m, lowest_H] += 1
    return counts
