"""The review file: read, merged, checked, and applied to rows."""
