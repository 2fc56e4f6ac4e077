"""The demo plant: a synthetic paper mill."""
