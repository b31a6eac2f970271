"""The methods that flags, links and pages offer. Each is loaded at its first use, so that `--help` need not wait."""

METHODS = {
    "thesis": "hazard.methods.thesis:ThesisMethod",
    "calibrated": "hazard.methods.calibrated:CalibratedMethod",
    "usgs": "hazard.methods.thesis:UsgsMethod",
}
OLD_NAMES = {"generic": "thesis"}
