"""Third-party packages as oracles, and the golden file that they confirm.

Needs the `peers` extra.
"""
