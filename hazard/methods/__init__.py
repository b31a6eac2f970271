"""Where aftershocks occur and how many, behind one interface. Start at `method.py`."""

from hazard.methods.method import Method
from hazard.methods.naming import method_class, method_name
