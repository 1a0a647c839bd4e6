"""Not an exercise. It lets the files here say `import sourlas_ref` where that is not installed.

Python finds this file first. It looks for the real package, and puts that in its own place.
"""

import sys
from importlib import import_module
from pathlib import Path

MADE_FROM = ""  # the folder that held the package when this course was made


def import_package() -> None:
    here = Path(__file__).resolve().parent
    search_path = list(sys.path)
    homes = [*here.parents, Path.cwd(), Path(MADE_FROM)]
    clones = [str(home) for home in homes if (home / "sourlas_ref" / "__init__.py").is_file()]
    sys.path[:] = [entry for entry in search_path if Path(entry).resolve() != here] + clones
    sys.modules.pop("sourlas_ref", None)
    try:
        import_module("sourlas_ref")
    except ModuleNotFoundError:
        raise ModuleNotFoundError(
            "sourlas_ref was not found: install it, or move this folder into the project's."
        ) from None
    finally:
        sys.path[:] = search_path


import_package()
if __name__ == "__main__":
    sys.exit(import_module("sourlas_ref.cli").main())
