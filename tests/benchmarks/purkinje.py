"""The timing study of Lange et al. 2015: four networks, two cell models and every placement."""

import tempfile
from pathlib import Path

from comparisons.lange2015 import timing
from comparisons.study import Study


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        timing(Study("lange2015", Path(scratch)))


if __name__ == "__main__":
    main()
