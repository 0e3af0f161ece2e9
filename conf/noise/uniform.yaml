name: uniform
about: Uniform on ±√3·σ
