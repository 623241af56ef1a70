"""One module for each `pron-tools` command, with `add_arguments(parser)` and `run(arguments)`."""
