"""How near each method and size of subset comes to the full set's CTE."""
