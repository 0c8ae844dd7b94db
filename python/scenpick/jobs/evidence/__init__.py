"""The exhibit that supports running a subset, keyed to VM-31 of the 2026 Valuation Manual.

technique    how the list was picked, shown by picking it again
changes      what differs from the prior year's workbook
repeats      the errors of repeated picks, and how many are needed
comparisons  the subset's CTEs beside the full set's, and the results that allow no verdict
conclusions  the two tests' verdicts, and the sentences that support them
exhibit      the whole, with the block's estimate, the calibration and the record
"""
