"""The Academy Interest Rate Generator (AIRG): Treasury yields and nine funds."""

from scenpick.generate.generator import Generator
from scenpick.generate.specification import BUILT_IN, PRESETS, Specification

__all__ = ["BUILT_IN", "PRESETS", "Generator", "Specification"]
