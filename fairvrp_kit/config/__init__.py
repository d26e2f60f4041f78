"""From Hydra's config to typed settings."""
