"""The subcommands of `magnetic-qed`: each module has `add_arguments(parser)` and `run(options)`."""
