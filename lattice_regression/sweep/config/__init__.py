"""From YAML files and key=value arguments to a checked Experiment. Hydra goes no further than this package."""
