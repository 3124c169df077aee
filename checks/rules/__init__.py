"""The design rules. Each works on columns: one row for each opening, post or station and load combination."""
