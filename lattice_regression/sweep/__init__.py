"""From a config to cells, trials and rows."""
