"""Every claim of the paper, measured.

Reading order

    readings    the settings that the paper leaves unstated, and the values tried for them
    plan        the runs
    measure     makes the runs, and keeps the raw numbers
    predict     what the theory says of the same codes
    verdicts    the rule by which a claim is judged
    claims      each claim, beside our numbers
    report      the page
"""

__all__: list[str] = []
