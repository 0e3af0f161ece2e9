name: box_lp
about: A linear program over the range of β, rounded
