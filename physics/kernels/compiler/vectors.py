"""The vectors as mypy sees them. A narrower one may stand for a wider, since it is then repeated."""

from typing import Any, Protocol, TypeVar, cast, overload

Wide = TypeVar("Wide", bound="Block")
Whole = TypeVar("Whole")


class _Operator(Protocol):
    """Gives the wider of its operands."""

    def __get__(self, own: Wide, owner: Any) -> "_With[Wide]": ...


class _With(Protocol[Wide]):
    @overload
    def __call__(self, other: Wide | float, /) -> Wide: ...
    @overload
    def __call__(self, other: "Modes", /) -> "Modes": ...
    @overload
    def __call__(self, other: "Block", /) -> "Block": ...


class Block:
    """Eight `Lanes` joined, such as the real and imaginary `Modes` of an amplitude."""

    __add__ = __radd__ = __sub__ = __rsub__ = cast(_Operator, None)
    __mul__ = __rmul__ = __truediv__ = __rtruediv__ = cast(_Operator, None)
    __neg__ = __abs__ = __lt__ = __gt__ = __le__ = __ge__ = cast(Any, None)


class Modes(Block):
    """Four `Lanes` joined: the polarisations OO, OX, XO and XX of two photons."""


class Twin(Modes):
    """Two `Lanes` joined."""


class Lanes(Twin):
    """Eight doubles: one quantity at eight nodes or points."""


class Join(Protocol):
    @overload
    def __call__(self, first: Lanes | float, second: Lanes | float, /) -> Twin: ...
    @overload
    def __call__(self, first: Twin, second: Twin | float, /) -> Modes: ...
    @overload
    def __call__(self, first: Modes, second: Modes | float, /) -> Block: ...


class Strip(Protocol):
    def __call__(self, whole: Whole, which: int, /) -> Whole: ...


class Split(Protocol):
    @overload
    def __call__(self, whole: Twin, /) -> tuple[Lanes, Lanes]: ...
    @overload
    def __call__(self, whole: Modes, /) -> tuple[Twin, Twin]: ...
    @overload
    def __call__(self, whole: Block, /) -> tuple[Modes, Modes]: ...
