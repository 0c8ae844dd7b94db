"""The order of the exhibit, and the items of the Valuation Manual that each part answers."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ExhibitSection:
    heading: str  # none where the section above goes on
    findings: dict[str, str]  # their labels, by name
    table: str = ""


# The settings that head the exhibit, and their labels.
IDENTIFICATION = {
    "company": "Company",
    "block_name": "Block",
    "valuation_date": "Valuation date",
    "preparer": "Preparer",
}

SIGN_OFF = ExhibitSection("4. Sign-off", {"missing": "Still missing"})
SUPPORT = ExhibitSection(
    "5. How the two tests were made", {"basis": "Measured on", "repeats": "Repeated picks"}
)
GROWTH = ExhibitSection(
    "6. The CTE as the number of scenarios grows: VM-20 7.G.2.e", {"growth": "Sizes"}, "growth"
)
CHECKS = ExhibitSection("7. Other checks", {"calibration": "Calibration criteria"}, "calibration")
SECTIONS = (
    ExhibitSection(
        "1. No material understatement: VM-20 2.G, VM-21 3.H, VM-22 3.J",
        {"understatement": "Conclusion"},
        "understatement",
    ),
    ExhibitSection(
        "2. Expected value not lower: the second test of the same sections",
        {"expected value": "Conclusion"},
        "expected-value",
    ),
    ExhibitSection(
        "3. Number and technique: VM-31 3.D.6.t-u and 3.F.10.b-c",
        {"set": "Full set", "subset": "Subset", "technique": "Technique", "changes": "Changes"},
    ),
    SIGN_OFF,
    SUPPORT,
    GROWTH,
    CHECKS,
    ExhibitSection("", {"estimate": "The block's CTE on the full set"}, "estimates"),
)
