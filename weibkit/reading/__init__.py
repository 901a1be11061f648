"""From a file as people save it to LifeData.

`sources` and `text` give a `grid` of cells, in which `table` finds the header and `footers` the last row.
`choice` decides what each column is for, by the vocabulary in `words`. `layouts` puts the rows together
from the values that `cells` and `status` read.
"""

from .reader import read_life_data

__all__ = ["read_life_data"]
