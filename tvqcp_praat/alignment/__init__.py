"""A transcript and a recording become a grid of words and phones. `aligning` joins the steps."""
