mip_model: {}
