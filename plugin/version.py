"""The numbers of the release and of its JSON, in a module of their own so that reading them imports nothing."""

VERSION = "0.3.0"
JSON_FORMAT = 1
