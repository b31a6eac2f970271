"""The tsunami model file, with its tables of heights and tides."""

from hazard.tsunami.read.document import EXAMPLES, read_model, read_unsimulated, screening_notes

__all__ = ["EXAMPLES", "read_model", "read_unsimulated", "screening_notes"]
