"""`python -m patterngen` is the `patterngen` command."""

from patterngen.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
