"""The calibrated model, which says both where aftershocks occur and how many. docs/calibrated.md has the method."""
