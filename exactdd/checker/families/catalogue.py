"""The rows and batches of any family."""

from collections.abc import Iterator
from typing import get_args

from exactdd.checker.families.family import FAMILIES, Batch, Family, Row, Symmetry
from exactdd.errors import unknown_name


def rows(family: Family) -> list[Row]:
    """Return the family's rows, in the order of their batches, without making any circuit."""
    return FAMILIES[family.name].plan.rows(family)


def batches(family: Family, symmetry: Symmetry) -> Iterator[Batch]:
    """Yield the batches row by row, each row's numbered from 0 without gaps. They are the same in every process."""
    if symmetry not in get_args(Symmetry):
        raise unknown_name("symmetry", symmetry, get_args(Symmetry))
    return FAMILIES[family.name].plan.batches(family, symmetry)
