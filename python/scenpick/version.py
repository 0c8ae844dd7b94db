"""The release number, which every record of a run carries."""

__version__ = "1.2.0"
