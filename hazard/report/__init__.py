"""How results are shown to people: colour scales, wording and figures, shared by dashboard and files."""
