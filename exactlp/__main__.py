"""`python -m exactlp` is the `exactlp` command."""

from exactlp.cli import main

if __name__ == "__main__":
    main()
