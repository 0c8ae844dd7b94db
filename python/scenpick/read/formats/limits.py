"""Limits on size, far above real use, so that a wrong or damaged file is refused quickly."""

from scenpick.errors import InputError

GB = 10**9
MAX_FILE_BYTES = 100 * GB  # unzipped; a GOES file of 10,000 x 1,200 months has about 12 GB
MAX_PACKING_RATIO = 200  # once past 1 GB unzipped; scenario files zip to about a third
MAX_SMALL_TABLE_BYTES = 200_000_000
MAX_LINE_BYTES = 4_000_000
MAX_FILES = 5_000
MAX_STEPS = 2_400
MAX_VALUES = 500_000_000  # of one series: 1,000,000 scenarios of 40 years
MAX_SCENARIO_NUMBER = 2_000_000_000


def check_bytes(place: str, size: int, packed_size: int | None = None) -> None:
    """Refuse a file that holds, or unzips to, more than any scenario file does."""
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{place} holds {size / GB:,.0f} GB, over the limit of {MAX_FILE_BYTES // GB} GB. "
            "Check that it is the right file, or split it."
        )
    if packed_size is not None and size > max(GB, MAX_PACKING_RATIO * packed_size):
        raise InputError(
            f"{place} unzips to more than 1 GB and over {MAX_PACKING_RATIO} times its size, "
            "which is past the limit. If it does hold scenarios, unzip it first."
        )


def check_shape(place: str, scenarios: int, steps: int) -> None:
    """Refuse a series that is too long or would not fit in memory."""
    if steps > MAX_STEPS:
        raise InputError(
            f"{place} has {steps:,} time steps, over the limit of {MAX_STEPS:,}. "
            "Check that scenarios and months have not changed places."
        )
    if scenarios * steps > MAX_VALUES:
        raise InputError(
            f"{place} has over {MAX_VALUES:,} values of one series, which is the limit. "
            "Use fewer scenarios or months."
        )
