"""A track and labels to rows: the table's columns, finding vowels, sampling and doubt."""
