"""The page for the visitor's own sites, ground and lines."""
