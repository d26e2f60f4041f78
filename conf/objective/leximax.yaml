leximax: {}
