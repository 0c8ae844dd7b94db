"""Our statistics beside those of the 2005 and 2007 reports, as Markdown tables.

python -m tests.benchmarks.generator_reports

Each cell has our figure and then the report's. Wealth and point-in-time yields are from 100,000
scenarios and the rest from 10,000, with seed 1. The reports used 10,000 others, so their tails
carry sampling error, and our minimum and maximum lie further out. Kurtosis is the excess.
"""

from tests.generate import published, simulated
from tests.generate.published import BONDS, EQUITIES

MANY, FEW = 100_000, 10_000
MONTHLY_TITLES = {
    7: "Annualized volatility",
    8: "Monthly log returns",
    11: "Correlations of monthly log returns",
    16: "Mean annualized return, by years",
    17: "Median annualized return, by years",
    18: "Annualized volatility, by years",
}


def like(printed, value):
    """Our value in the form of the report's."""
    decimals = len(printed.rstrip("%").partition(".")[2])
    return f"{value:z.{decimals}{'%' if '%' in printed else 'f'}}"


def show(title, theirs, ours):
    columns = list(max(theirs.values(), key=len))
    heads = [f"Year {column}" if isinstance(column, int) else column for column in columns]
    print(f"\n## {title}\n\n| | {' | '.join(heads)} |\n|---|{'--:|' * len(heads)}")
    for row, printed in theirs.items():
        cells = [f"{like(text, ours[column][row])} ({text})" for column, text in printed.items()]
        cells += [""] * (len(columns) - len(cells))
        print(f"| {row.replace('_', ' ')} | {' | '.join(cells)} |")


if __name__ == "__main__":
    found = {
        number: (MONTHLY_TITLES[number], table)
        for number, table in simulated.monthly_tables(EQUITIES, BONDS, FEW).items()
    }
    for number, (years, table) in enumerate(
        simulated.wealth_tables(BONDS + EQUITIES, MANY).items(), 12
    ):
        found[number] = f"Wealth at year {years}", table
    for number, (title, table) in sorted(found.items()):
        show(f"Table {number}: {title}", getattr(published, f"TABLE_{number}"), table)
    rates = {"1-year yield": published.SHORT, "20-year yield": published.LONG}
    rates["Spread"] = published.SPREAD
    for (title, theirs), ours in zip(rates.items(), simulated.rate_tables(MANY), strict=True):
        show(f"Appendix II: {title}", theirs, ours)
    show("Appendix II: Along each path", published.PATHS, simulated.path_table(FEW))
