"""Whether the installation is well, and what people are told when it is not."""
