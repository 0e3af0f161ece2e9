name: products
about: The products of pairs of p integers, each uniform on 1..2^N
