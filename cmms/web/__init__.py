"""What all pages share: layout, forms, and how values are shown."""
