"""What an analysis gives back, and its proof."""
