"""The filed edition of a filing, and the memo for its preparer."""
