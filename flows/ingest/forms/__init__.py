"""One module for each form of file. Each gives a `TextTable`, a `Layout` for its headers, or both."""
