name: cvp
about: Closest-vector search, from LLL through BKZ to enumeration, with a verdict on uniqueness
