"""``python -m eulerzdd``."""

from eulerzdd.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
