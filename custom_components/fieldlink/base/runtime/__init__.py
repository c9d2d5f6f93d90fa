"""Background jobs, errors, repairs, stored state, and the output driver."""
