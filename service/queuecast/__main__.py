"""`python -m queuecast` is the `queuecast` command."""

from queuecast.cli import main

main()
