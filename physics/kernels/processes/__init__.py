"""The phase space of each process."""
