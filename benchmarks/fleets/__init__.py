"""Fleet plans beside other solvers, on published days."""
