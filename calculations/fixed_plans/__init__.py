"""Work on dates or usage that people set, beside the intervals that are learnt."""
