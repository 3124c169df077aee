"""`python -m beamvoid.plugin` is the `beamvoid` command."""

from .cli.app import main

if __name__ == "__main__":
    main()
