"""What each released version offered to programs. `python -m tests.ops.released` stores this version's."""
