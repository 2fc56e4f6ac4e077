"""What stops what: a unit stops when it, or anything upstream, fails (Tsitsiashvili et al., 2015)."""
