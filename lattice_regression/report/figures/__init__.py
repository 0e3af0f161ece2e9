"""One module to a kind of figure. `layout` chooses among them."""
