"""`python -m exactdd`."""

from exactdd.cli.main import main

if __name__ == "__main__":
    main()
