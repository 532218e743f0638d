"""Caching of derived results."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar, overload

T = TypeVar("T")


class Memo(Generic[T]):
    """The most recently used results. Safe across threads: two that race both compute, and neither waits."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._results: OrderedDict[Hashable, T] = OrderedDict()
        self._lock = threading.Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def get(self, key: Hashable, compute: Callable[[], T], worth_keeping: Callable[[T], bool] = lambda _: True) -> T:
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                return self._results[key]
        result = compute()
        if not worth_keeping(result):
            return result
        with self._lock:
            result = self._results.setdefault(key, result)
            while len(self._results) > self._size:
                self._results.popitem(last=False)
        return result


class lazy(Generic[T]):
    """`functools.cached_property` without Python 3.11's class-wide lock, which would stall the window on a worker."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    @overload
    def __get__(self, instance: None, owner: type) -> "lazy[T]": ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> "T | lazy[T]":
        if instance is None:
            return self
        value: T = instance.__dict__.setdefault(self._compute.__name__, self._compute(instance))
        return value
