"""`python -m panel_gen`, for when pip's scripts folder is not on the PATH."""

import subprocess
import sys
from importlib import metadata
from pathlib import Path


def main() -> int:
    """Runs the program that pip installed with this package, and gives its exit status."""
    for file in metadata.files("panel-gen") or []:
        program = Path(file.locate())
        if file.name in ("panel-gen", "panel-gen.exe") and program.is_file():
            return subprocess.call([str(program), *sys.argv[1:]])
    print("error: the panel-gen program is missing: install the package again", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
