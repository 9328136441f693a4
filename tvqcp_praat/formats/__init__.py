"""One module a file format; `registry` is the table of them."""
