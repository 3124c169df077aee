"""`python -m beamvoid.plugin` is the `beamvoid` command."""

from .cli import main

if __name__ == "__main__":
    main()
