"""What a raw series' numbers mean: factors or wealth, which units, which step."""
