"""Exercise 20. Plot a measurement.

Which is better: the plain code, `{2: 7}`, or the cascade, `{2: 5, 7: 2}`? Both send 7 bits for each
message bit. (A profile is explained in exercise 16.) The given `measure(profile, flip)` sends 16
words of 500 bits, descends from a planted start at overlap 0.3, and returns the mean overlap at the
end.

Measure both codes at each of the `flips`, and draw a curve for each on `axes`, with the flip rate
along x and the overlap along y. Label both axes, and add a legend, so that the picture can be read
without you. `axes` is matplotlib's: you need its `plot`, `set_xlabel`, `set_ylabel` and `legend`.

The checker needs no matplotlib, but seeing your picture does. Before you look, guess: is one code
always the better?
"""

from typing import Any

from sourlas_ref.classroom.given import measure  # noqa: F401


def plot_overlaps(flips: list[float], axes: Any) -> None:
    """Draws on the axes, and returns nothing."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    if classroom.check(plot_overlaps):
        try:
            from matplotlib import pyplot
        except ImportError:
            print("\nTo see your picture: python3 -m pip install matplotlib")
        else:
            figure, axes = pyplot.subplots()
            plot_overlaps([0.16, 0.18, 0.2, 0.22, 0.24, 0.26, 0.28, 0.3], axes)
            figure.savefig("overlaps.png")
            print("\nYour picture is saved as overlaps.png.")
            pyplot.show()
