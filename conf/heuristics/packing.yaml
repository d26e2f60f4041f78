packing: {}
