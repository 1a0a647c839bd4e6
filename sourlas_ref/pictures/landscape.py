"""The energy of every state of a small code, against its overlap with the message."""

from collections import Counter
from itertools import product

from .._inputs import as_system, require
from ..fields import local_fields
from ..hamiltonian import energy
from ..ising import overlap
from ..records import Checks, Couplings, Spins
from .canvas import BLUE, PALE, RED, Axes, Figure, FigureBase, legend_below, new_figure

MAX_LANDSCAPE = 12  # spins: every state is visited
BADGE = 12  # points across, for the square that counts the minima in one place
BADGES_HIGH = 13  # so many fit, one above the other, between the lowest energy and the highest

Place = tuple[float, float]  # overlap and energy


def plot_landscape(checks: Checks, couplings: Couplings, message: Spins) -> Figure:
    """All 2^N states and the local minima: for the smallest K, the largest, and all the checks.

    >>> figure = plot_landscape([[0, 1], [1, 2], [0, 1, 2]], [1, 1, 1], message=[1, 1, 1])
    """
    checks, couplings, message = as_system(checks, couplings, message)
    require(checks, "there are no checks to draw")
    require(
        len(message) <= MAX_LANDSCAPE,
        f"a landscape shows every state, so N is limited to {MAX_LANDSCAPE}, "
        f"and N is {len(message):,}",
    )
    figure = new_figure(10, 3.8)
    draw_landscapes(figure, checks, couplings, message)
    return figure


def draw_landscapes(
    figure: FigureBase, checks: Checks, couplings: Couplings, message: Spins
) -> None:
    sizes = sorted(set(map(len, checks)))
    groups = {f"K = {K} alone": [K] for K in (sizes[0], sizes[-1])}
    if len(sizes) > 1:
        groups["all checks"] = sizes
    for column, (title, group) in enumerate(groups.items(), 1):
        axes = figure.add_subplot(1, len(groups), column)
        on = [a for a, check in enumerate(checks) if len(check) in group]
        draw_landscape(axes, title, [checks[a] for a in on], [couplings[a] for a in on], message)
    legend_below(figure, axes, columns=3)


def draw_landscape(
    axes: Axes, title: str, checks: Checks, couplings: Couplings, message: Spins
) -> None:
    crowds: Counter[Place] = Counter()
    minima: list[Place] = []
    for state in map(list, product((-1, 1), repeat=len(message))):
        place = overlap(state, message), energy(checks, couplings, state)
        crowds[place] += 1
        if is_local_minimum(checks, couplings, state):
            minima.append(place)

    overlaps, energies = zip(*crowds, strict=True)
    largest = max(*crowds.values(), 10)  # so that lone states stay small when there are no crowds
    areas = [6 + 200 * count / largest for count in crowds.values()]
    axes.scatter(overlaps, energies, areas, PALE, label="states (area: how many)")

    span = max(energies) - min(energies)
    draw_badges(axes, gather(minima, span / BADGES_HIGH))

    H = energy(checks, couplings, message)
    axes.plot(1, H, "o", ms=1.7 * BADGE, mfc="none", mec=BLUE, mew=2, label="the message")

    noun = "minimum" if len(minima) == 1 else "minima"
    axes.set_title(f"{title}: {len(minima):,} local {noun}")
    axes.set(xlabel="overlap with the message", ylabel="energy H", xlim=(-1.17, 1.17))
    axes.margins(y=0.1)
    axes.locator_params(axis="y", integer=True)


def is_local_minimum(checks: Checks, couplings: Couplings, state: Spins) -> bool:
    """No single flip lowers the energy: no spin is opposed to its field."""
    fields = local_fields(checks, couplings, state)
    return all(h * S >= 0 for h, S in zip(fields, state, strict=True))


def gather(minima: list[Place], gap: float) -> Counter[Place]:
    """Count together the minima that would hide each other, at the place of the lowest.

    Those are the ones with the same overlap, and energies no more than `gap` apart.

    >>> gather([(0, -4), (0, -4), (0, -3.5), (0, -2), (1, -4)], gap=1)
    Counter({(0, -4): 3, (0, -2): 1, (1, -4): 1})
    """
    counts: Counter[Place] = Counter()
    lowest_m, lowest_H = min(minima)
    for m, H in sorted(minima):
        if m != lowest_m or H > lowest_H + gap:
            lowest_m, lowest_H = m, H
        counts[lowest_m, lowest_H] += 1
    return counts


def draw_badges(axes: Axes, counts: Counter[Place]) -> None:
    overlaps, energies = zip(*counts, strict=True)
    label = "local minima (number: how many)"
    axes.plot(overlaps, energies, "s", ms=BADGE, color=RED, mec="white", mew=0.5, label=label)
    for (m, H), count in counts.items():
        size = min(7.5, 14 / len(str(count)))  # so that the digits fit
        axes.text(m, H, str(count), color="white", size=size, ha="center", va="center_baseline")
