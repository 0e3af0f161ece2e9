name: uniform_int
about: Integers, uniform on 1..2^N
