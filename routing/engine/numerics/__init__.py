"""What compiled code builds on: arrays, curves, random numbers and the solvers."""
