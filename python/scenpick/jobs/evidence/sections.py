"""The order of the exhibit, and the items of the Valuation Manual that each part answers."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ExhibitSection:
    heading: str
    findings: dict[str, str]  # their labels, by name
    table: str = ""


SECTIONS = (
    ExhibitSection(
        "Summary",
        {
            "understatement": "No material understatement",
            "expected value": "Expected value not lower",
            "missing": "Still missing",
        },
    ),
    ExhibitSection(
        "1. Number and technique: VM-31 3.D.6.t-u and 3.F.10.b-c",
        {"set": "Full set", "subset": "Subset", "technique": "Technique", "changes": "Changes"},
    ),
    ExhibitSection(
        "2. No material understatement: VM-20 2.G, VM-21 3.H, VM-22 3.J",
        {"basis": "Measured on"},
        "understatement",
    ),
    ExhibitSection(
        "3. Expected value not lower: the second test of the same sections",
        {"repeats": "Repeated picks"},
        "expected-value",
    ),
    ExhibitSection(
        "4. The CTE as the number of scenarios grows: VM-20 7.G.2.e", {"growth": "Sizes"}, "growth"
    ),
    ExhibitSection(
        "5. An estimate of the whole block's CTE on the full set",
        {"estimate": "Estimate"},
        "estimates",
    ),
    ExhibitSection("6. Calibration", {"calibration": "Criteria"}, "calibration"),
)
