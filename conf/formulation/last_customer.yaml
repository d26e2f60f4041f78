last_customer: {}
