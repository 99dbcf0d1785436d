"""One page of a long list."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

Item = TypeVar("Item")

PAGE_SIZE = 50


@dataclass(frozen=True)
class Page(Generic[Item]):
    items: Sequence[Item]
    number: int
    pages: int
    total: int


def _nearest_page(wanted: int, total: int, size: int) -> tuple[int, int]:
    """The page to show, and the number of pages. A page past the end gives the last: lists can shrink."""
    pages = max(1, math.ceil(total / size))
    return min(max(wanted, 1), pages), pages


def page_of_list(items: Sequence[Item], wanted: int, size: int = PAGE_SIZE) -> Page[Item]:
    number, pages = _nearest_page(wanted, len(items), size)
    return Page(items[(number - 1) * size : number * size], number, pages, len(items))


def page_of_query(session: Session, query: Select[Item], wanted: int, size: int = PAGE_SIZE) -> Page[Item]:
    total = session.scalars(select(func.count()).select_from(query.order_by(None).subquery())).one()
    number, pages = _nearest_page(wanted, total, size)
    return Page(session.scalars(query.offset((number - 1) * size).limit(size)).all(), number, pages, total)
