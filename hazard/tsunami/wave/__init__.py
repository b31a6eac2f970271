"""The tsunami of a fault, by linear long waves. `simulation.py` puts the steps together."""
