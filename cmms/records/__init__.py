"""One declaration per type of record gives its list, detail, form, export and API."""
