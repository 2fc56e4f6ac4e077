"""Jobs become work orders a lead time ahead."""
