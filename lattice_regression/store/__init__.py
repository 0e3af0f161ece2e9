"""Trial rows on disk, and the statistics over them."""
