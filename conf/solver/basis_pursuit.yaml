name: basis_pursuit
about: The least ℓ₁ norm that fits, rounded
