"""`python -m calcrete`, for where the `calcrete` command isn't on the path."""

from calcrete.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
