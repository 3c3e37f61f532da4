"""What a visitor lays over a line plot: pinned curves and curves of their own. No widgets."""
