"""Every recovery method, and the registry that names them."""
