"""What in the records weakens the fits, and fixing it in bulk."""
