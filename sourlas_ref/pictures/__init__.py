"""Drawing, apart from measuring: each function is handed its numbers. matplotlib is imported only
by `canvas`.
"""

__all__: list[str] = []
