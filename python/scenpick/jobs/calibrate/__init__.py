"""Judge a subset or a full set against the criteria, describe it, and compare ways of picking."""
