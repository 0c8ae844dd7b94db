"""The 19 series of the 2005 report's Table 1, and the other names that they go by."""

from scenpick.values.text import key, tidy

FUNDS = {
    "US": "Diversified large-cap U.S. equity",
    "INTL": "Diversified international equity",
    "SMALL": "Intermediate risk equity",
    "AGGR": "Aggressive or specialized equity",
    "MONEY": "Money market",
    "ITGVT": "Intermediate government bonds",
    "LTCORP": "Long corporate bonds",
    "FIXED": "Diversified fixed income",
    "BALANCED": "Diversified balanced allocation",
}

MATURITY_YEARS = {
    "UST_3m": 0.25,
    "UST_6m": 0.5,
    **{f"UST_{years}y": float(years) for years in (1, 2, 3, 5, 7, 10, 20, 30)},
}


def _term(years: float) -> str:
    return f"{years * 12:g}-month" if years < 1 else f"{years:g}-year"


YIELDS = {name: f"{_term(years)} Treasury yield" for name, years in MATURITY_YEARS.items()}

SERIES = FUNDS | YIELDS

# What the Academy's tools rank on unless told otherwise.
USUAL_SERIES = {"fund": "US", "rate": "UST_20y"}

# Names that stand in file names: the AIRG's, and those of generators derived from it.
FILE_ALIASES = {
    "INT": "INTL",
    "INTGOV": "ITGVT",
    **{f"UST_{years:g}": name for name, years in MATURITY_YEARS.items()},
}

# Names that people type: the 2005 report's and the NAIC generator's.
_SPOKEN_ALIASES = {
    "Large Cap": "US",
    "Diversified U.S. Equity": "US",
    "Diversified Large Capitalized U.S. Equity": "US",
    "International Diversified Equity": "INTL",
    "Small Cap": "SMALL",
    "Aggressive Equity": "AGGR",
    "Money Market / Short-Term": "MONEY",
    "U.S. ITGVT": "ITGVT",
    "U.S. Intermediate Term Government Bonds": "ITGVT",
    "Int Govt Bonds": "ITGVT",
    "U.S. LTCORP": "LTCORP",
    "U.S. Long Term Corporate Bonds": "LTCORP",
    "Long Inv Corp Bonds": "LTCORP",
    **{
        alias: name
        for name, years in MATURITY_YEARS.items()
        for alias in (name[4:], _term(years), f"{_term(years)} U.S. Treasury yields")
    },
}


def _name_key(text: str) -> str:
    # A decimal point counts: UST_.5 is not UST_5.
    letters = (
        "p" if letter == "." and following.isdigit() else letter
        for letter, following in zip(text, text[1:] + " ", strict=False)
    )
    return key("".join(letters))


_BY_KEY = {
    _name_key(alias): name
    for alias, name in (
        *((name, name) for name in SERIES),
        *((label, name) for name, label in SERIES.items()),
        *FILE_ALIASES.items(),
        *_SPOKEN_ALIASES.items(),
    )
}


def canonical(text: str) -> str:
    """The standard name of a series, or the text itself where it is none of the 19.

    >>> canonical("intgov"), canonical("UST_20"), canonical("My fund")
    ('ITGVT', 'UST_20y', 'My fund')
    """
    return _BY_KEY.get(_name_key(text), tidy(text))


def is_yield(name: str) -> bool:
    """Whether a canonical name is a Treasury yield's, of the ten maturities or another."""
    return name.upper().startswith("UST_")
