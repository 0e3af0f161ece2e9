"""What the paper claims, and how stored rows bear on it."""
