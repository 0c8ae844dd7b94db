"""One parser for each kind of value, shared by cells, options, arguments and files."""
