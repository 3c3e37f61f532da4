"""The subcommands of `magnetic-qed`: each module has `add_arguments(parser)` and `run(options)`."""


def printable(text: str) -> str:
    """Keep line breaks and terminal control codes in a file's text from acting."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)
