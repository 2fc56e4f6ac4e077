"""Documents that show alike as a page, in the API, and as PDF and XLSX."""
