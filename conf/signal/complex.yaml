name: complex
about: Values of a known complex support, measured by magnitude
