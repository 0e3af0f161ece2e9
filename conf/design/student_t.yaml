name: student_t
about: Student's t with df degrees of freedom, scaled to variance 1
