"""Every claim of the paper, measured: `plan` defines the runs, `measure` makes them, and `claims` and `report` judge."""

__all__: list[str] = []
