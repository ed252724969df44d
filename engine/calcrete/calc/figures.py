"""What a model says about its figures. Drawing them is the report's job."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from numpy.typing import ArrayLike

from calcrete.language import Text

Point = tuple[float, float]
Style = Literal["main", "second", "third", "faint", "point", "dots", "faint dots", "crosses"]


@dataclass(frozen=True)
class Line:
    label: Text | str
    x: ArrayLike
    y: ArrayLike
    style: Style = "main"
    names: Sequence[str] = ()  # a symbol beside each point


@dataclass(frozen=True)
class Plot:
    title: Text
    x_label: Text
    y_label: Text
    lines: Sequence[Line]
    log_x: bool = False
    from_zero: bool = True


@dataclass(frozen=True)
class Bars:
    title: Text
    label: Text
    values: dict[str, float]  # by symbol
    highlight: str
    limit: tuple[str, float] | None = None


@dataclass(frozen=True)
class Dimension:
    start: Point
    end: Point
    symbol: str
    value: float
    side: Literal["above", "below", "left"]


@dataclass(frozen=True)
class Sketch:
    """Shapes in their own units, y upwards."""

    title: Text
    shapes: Sequence[tuple[Literal["body", "tool", "zone", "crack"], Sequence[Point]]]
    dimensions: Sequence[Dimension] = field(default_factory=list)


Figure = Plot | Bars | Sketch
