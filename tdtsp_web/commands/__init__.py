"""The subcommands of `tdtsp`, and the flags they share."""
