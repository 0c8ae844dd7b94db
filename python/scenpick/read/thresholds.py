"""Every threshold that a reading rests on, with its reason. They are our own, not the Academy's."""

# Which way time runs. Neighbours are compared once the rows' and columns' means are taken out.

PERSISTENT = 0.5  # neighbours' correlation: a random walk of a dozen steps has more
INDEPENDENT = 0.25  # and scenarios, even a few, have less
FEWEST_NEIGHBOURS = 8  # each way, below which a correlation is mostly chance
CLUSTERED = 5.0  # standard errors by which large moves follow large moves: never chance
UNCLUSTERED = 2.5  # standard errors that chance often reaches
COMPARED_BLOCK = 400  # rows and columns, which give a standard error of 0.0025
ROUND_COUNT = 50  # sets come in multiples of this, and horizons seldom do unless in whole years
SHORTEST_STACK = 10  # rows of one scenario, where several are stacked in one column
MOST_MATURITIES = 60  # the columns of such a stack
WANDERING = 1.5  # a change over four rows against one: 2 in a random walk, and 1 among scenarios
FOOT_ROWS = 3  # searched for a mean, which may have other statistics under it
OF_A_MEAN = 0.001  # of the spread, by which a row may miss the mean and still be it
FEWEST_FOR_A_MEAN = 5  # other rows, below which one may well be made up as their mean

# Whether the scenarios are draws from one process.

FEWEST_DRAWS, FEWEST_OF_A_KIND = 20, 8  # in all and of each series, for a pattern to be no chance
MOST_KINDS = 40  # series that take turns or come in blocks: GOES has 33 maturities
MOST_BLOCKS = 10  # that volatility tells apart: with more, the ends of a sorted set look like one
COMPARED_DRAWS = 200  # of each, or on each side of a boundary
APART = 8.0  # standard errors between kinds, which chance never gives
VOLATILITY_NOISE = 0.09  # the least by which the volatilities of 60 steps differ by chance
TOGETHER = 0.3  # correlation of changes: two funds of one run have more, and two scenarios none
AS_ONE = 0.8  # and two maturities more than this

# A fund or a yield.

YIELD_MOVEMENT = 0.1  # squared changes over squared levels: yields have less, returns about 2
HIGHEST_START_PERCENT = 30  # no yield in percent starts above this, and many prices do
HIGHEST_START_BASIS_POINTS = 3_000  # the same, whatever the name says
LOWEST_INDEX_START = 0.3  # no price starts below this, and every yield in decimals does

# Returns, factors or wealth.

FACTOR_BAND = 0.4  # a year's factors or wealth lie mostly within this of 1
MOSTLY = 0.6  # the share that "mostly" stands for, in that band and in values that repeat
TIGHT_BAND, TIGHT_SHARE = 0.2, 0.8  # the same where time zero is 0, which speaks for returns
LEAST_MEDIAN_FACTOR = 0.25  # after a start of 1, returns stay below this and wealth above
PLAIN_INDEX_START = 10  # no factor is this large, even in a lone scenario
INDEX_FIRST_STEP = 2  # an index's second value is within this multiple of its first
NEAR_ONE = 1.25  # a common first value within this multiple of 1 may be a month's factor
PERCENT_RETURN = 0.4  # a median absolute return above this is in percent
DECIMAL_RETURN = 0.22  # and one below this in decimals: volatile equity has 0.2 in a year
LARGEST_LOG_RETURN = 20.0  # in one step or in all of them: a factor of 500 million

LEAST_DRIFT = 0.001 / 12  # log wealth a step, over three years or more, of the dullest fund
NO_DRIFT = LEAST_DRIFT / 4  # so far below it that the values are no wealth
DRIFT_STEPS = 36  # those three years
USUAL_RETURN, RETURN_SCALE = 0.004, 0.006  # a step's mean return, as a Cauchy prior
ODDS_FOR_FACTORS = 1.5  # log odds. Factors are the 2005 report's format, so they need less
ODDS_FOR_WEALTH = 3.0
ODDS_BEYOND_DOUBT = 7.0  # a thousand to one
FIRST_STEP_JUMP = 3  # times later changes: smooth factors jump from 1 once, and wealth never
FEWEST_CHANGES, FEWEST_MONEY_STEPS = 6, 9  # for such a jump, and for such falls, to show
SMOOTH = 10  # times their changes: the level of factors that follow a rate
MONEY_FALLS, MONEY_ABOVE_ONE = 0.35, 0.95  # shares: cash factors often fall, and its wealth never
SPREADING = 1.25  # wealth's last quarter lies this much further from 1 than its first
LEVEL_FACTORS = 0.1  # log factors that do not spread stay within this
SURE_SCENARIOS, SURE_VALUES = 10, 300  # enough for such a pattern not to be chance

# Yields' units, by the size that nine values in ten stay under.

DECIMAL_YIELD = 0.25  # US yields peaked at 17%
PERCENT_YIELD = 0.5  # and no set has a tenth of its yields over 50%
STRAY_YIELD, STRAY_SHARE = 0.35, 0.002  # more than this share above this is no tail of decimals
HIGHEST_MEDIAN_PERCENT = 20  # a median above this is basis points, or a price
HIGH_MEDIAN_YIELD = 0.12  # a median above this, as a decimal, could as well be 0.12%
PRICE_PER_HUNDRED = 2  # a bond's price above this is for a face value of 100
RETURNS_BELOW_ZERO = (
    0.25  # the share of negative values that returns have, and scattered yields not
)
PRICE_STEPS = 60  # yields in percent do not all stay under 1 this long, and bond prices do
PRICES_UNDER_ONE = 0.9  # their share, since negative rates put a few above it
FEWEST_COPIED_DECIMALS = 4  # copies that agree to fewer could be different runs
SAME_RUN, SAME_RUN_VALUES = 0.12, 600  # changes' correlation of two maturities, and over how many

# Time zero.

MOST_AT_START = 0.5  # the share of scenarios at the start value that makes the rest damaged
FIRST_SPREAD, FIRST_CHANGE = 1.3, 4  # variances: a step after a common start, paths still fan out

# The step.

# Annualized volatility: the 2005 report's Table 18 over 30 years, and its two blends of those.
VOLATILITY = {
    "US": 0.1510,
    "INTL": 0.1703,
    "SMALL": 0.2044,
    "AGGR": 0.2508,
    "BALANCED": 0.097,
    "ITGVT": 0.0510,
    "LTCORP": 0.0796,
    "FIXED": 0.059,
}
# Bond volatility follows the level of rates, so only these measure a step.
EQUITIES = ("US", "INTL", "SMALL", "AGGR", "BALANCED")
MEASURED_VALUES, SUGGESTIVE_VALUES = 200, 60  # for a volatility within 5%, and within 10%
MONTHLY_VOLATILITY = (0.8, 1.25)  # of the usual: other generators' calibrations stay within it
LONGER_VOLATILITY = (0.9, 1.1)  # tighter, since quarters and half-years differ by only 1.4
EQUITY_DRIFT = (0.004, 0.009)  # a month: 5% to 11% a year
EQUITY_SLACK, OTHER_SLACK = 1.3, 1.2  # times the usual volatility, beyond which months are in doubt
BROKEN_YEARS_SLACK = 0.8  # less, where months would make no whole years
PLAINLY_TOO_VOLATILE = 3  # times the usual, which is a doubt whatever the horizon
MONTHLY_RETURN = 0.014  # the most that a month is expected to bring: 18% a year
MONTHLY_MONEY_RETURN, MONTHLY_MONEY_SPREAD = 0.0055, 0.0012  # the same for cash, and its spread
STEADY = 1e-4  # returns that vary less are made up, and say nothing of the step
MONTHLY_LONG_YIELD_CHANGE, USUAL_YIELD = 0.0017, 0.04  # a month's standard deviation, at that level
SHORT_YIELD_EXTRA, SHORT_YIELD_YEARS = 0.8, 3  # short yields move this much more, up to this term
UNROUND_HORIZON_SLACK = 2.5  # more change is allowed where a longer step makes no round horizon
SCATTER = -0.25  # changes that reverse more than this only scatter about a level
SHORTEST_YEARS, LONGEST_YEARS = 5, 105  # the horizons that sets are run for
STANDARD_STEPS, LONG_FILE_STEPS = 360, 180  # nobody runs 90 years by quarters, and few run 45
NOTED_STEPS = 20  # an assumed step gets a note from this many steps: fewer is a trial

# Economics, as log growth and volatility a year over the first steps.

CHECKED_STEPS = 60  # a long file keeps this many for any job, so no decision depends on the job
PLAUSIBLE_GROWTH = (-0.35, 0.37)  # -30% to +45%: the median of no fund lies outside
PLAUSIBLE_VOLATILITY = 0.7  # about three times that of aggressive equity
ABSURD_GROWTH, ABSURD_VOLATILITY = 2.0, 2.0  # sevenfold a year, which not even a made-up fund has
CHECKED_YEAR = 12  # steps, fewer than which make no figure for a year
# A step's factor beyond this, or its inverse, is more like a slipped decimal point than a return.
STRAY_FACTOR, STRAY_LONG_FACTOR = 7, 50  # in steps of up to a quarter, and in longer ones
ALWAYS_FALLING = 0.9  # the share of steps that fall, in discount factors and in no fund
