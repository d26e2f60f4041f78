vehicle_type: {}
