"""What a figure shows, as plain data. ``plot`` draws it; nothing here needs Matplotlib."""
