"""The HTML report's template, styles and scripts, and the data that they draw."""
