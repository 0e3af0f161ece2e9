"""What `import lattice_regression` offers."""
