name: milp
about: Mixed-integer programming, by HiGHS
