"""The columns that tables of CTEs share."""

from scenpick.tables import Column

RESULT = Column("result", "Result", text=True)
LEVEL = Column("level", "CTE level")  # 70 for CTE70
CTE = Column("cte", "CTE", decimals=4, thousands=True)
