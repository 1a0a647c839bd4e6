"""Exercise 20. Plot a measurement.

Which is better: the plain code, with the profile `{2: 7}`, or the cascade, `{2: 5, 7: 2}`? Both
send 7 bits for each message bit. (Exercise 16 explains profiles.) `measure(profile, flip)`,
imported below, sends 16 messages of 500 bits. It runs descent from a guess with overlap 0.3, and
returns the mean of the final overlaps.

Measure both codes at each flip rate in `flips`. Draw one curve for each code on `axes`, with the
flip rate along x and the overlap along y. Give each axis a label, give the curves different labels,
and add a legend. The words are your choice, and the checker does not read them. `axes` is a
matplotlib Axes object; you need its methods `plot`, `set_xlabel`, `set_ylabel` and `legend`.

Predict: is the same code better at every flip rate? When you pass, your picture shows the answer.
You need matplotlib to see it, but not to pass.
"""

from typing import Any

from sourlas_ref.classroom.given import measure  # noqa: F401


def plot_overlaps(flips: list[float], axes: Any) -> None:
    """Draw on the axes. There is nothing to return."""
    raise NotImplementedError


def after_passing() -> None:
    """Show the picture, and save it. You need not change this."""
    try:
        from matplotlib import pyplot
    except ImportError:
        print("\nTo see your picture: pip install matplotlib")
        return
    figure, axes = pyplot.subplots()
    plot_overlaps([0.16, 0.18, 0.2, 0.22, 0.24, 0.26, 0.28, 0.3], axes)
    figure.savefig("overlaps.png")
    print("\nYour picture is saved as overlaps.png.")
    pyplot.show()


LESSON = """
Hint: For one code, the y values are `[measure({2: 7}, flip) for flip in flips]`.

Hint: `axes.plot(flips, overlaps, "o-", label="plain code")` draws one curve. Do that for each code.

Hint: Finish with `axes.set_xlabel("flip rate")`, the same for y, and `axes.legend()`.

The curves cross. At low flip rates the cascade leaves far fewer errors. At high flip rates its
pairs no longer bring the guess close enough for the large checks, whose votes are then almost
random. So the cascade fails abruptly, while the plain code gets worse gradually.
"""
