"""The files that users type: settings, loads tables and beam files."""
