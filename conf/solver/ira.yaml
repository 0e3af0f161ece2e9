name: ira
about: One integer relation for all of β, with a mixed support and real X
