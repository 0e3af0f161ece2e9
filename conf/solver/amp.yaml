name: amp
about: Approximate message passing with the discrete prior
