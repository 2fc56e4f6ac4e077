"""QR labels for units, and the page that a scanned code opens."""
