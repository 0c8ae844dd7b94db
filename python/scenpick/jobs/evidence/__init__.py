"""The exhibit that supports running a subset, keyed to VM-31 of the 2026 Valuation Manual.

technique    how the list was picked, shown by picking it again
changes      what differs from the prior year's workbook
comparisons  the subset's CTEs beside the full set's, in money
findings     what those come to, in sentences
run          the whole, with the block's estimate, the calibration and the record
"""
