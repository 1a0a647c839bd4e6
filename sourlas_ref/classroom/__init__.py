"""The course: exercises that build a cascade decoder, and their checker.

Use it through `sourlas exercises`.
"""

__all__: list[str] = []
