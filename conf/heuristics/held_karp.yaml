held_karp: {}
