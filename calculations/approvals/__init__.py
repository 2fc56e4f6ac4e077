"""A person's word on an interval: approving a change, or overriding the calculation."""
