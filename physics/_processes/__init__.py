"""What each process does before its kernel: limits, plan and phase space."""
