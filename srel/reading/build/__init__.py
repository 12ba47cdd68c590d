"""The fourth stage, from a finished reading to a record."""
