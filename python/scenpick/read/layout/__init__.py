"""From cells to series, by one model of a table.

model        the model: a body of numbers, and lines of labels that each have a role
top          where the titles and header rows end, and which columns may hold labels
labels       the scenario numbers and the times in labels
roles        which lines give the scenario, the time and the series
orientation  which of two numbered lines is time
assembly     from any assignment of roles to a matrix for each series
names        what a name says of its series
holdings     which series a table holds
catalog      which series a folder holds, and where
"""
