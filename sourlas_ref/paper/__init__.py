"""Every claim of the paper, measured: `plan` defines the runs, `measure` makes them, and `claims`
judges.
"""

__all__: list[str] = []
