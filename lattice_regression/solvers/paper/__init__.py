"""The paper's algorithms, one file to a box."""
