"""What `make parallel` measures, and the model by which it predicts more workers."""

from dataclasses import dataclass, field

from parallel_programs import Shape, Timing

STRATEGIES = ("seq", "etc", "she", "ltc")
WORKERS = (1, 2)
PREDICTED_WORKERS = (6, 64)
INTERPRETED, NATIVE = "interpreted", "native"


@dataclass(frozen=True)
class StrategyRow:
    """A program at the size that every strategy can run, interpreted."""

    program: str
    size: int
    twin_seconds: float
    timings: dict[str, dict[int, Timing]]  # By strategy and workers.

    def seconds(self, strategy: str) -> float:
        return self.timings[strategy][2].seconds


@dataclass(frozen=True)
class ScalingRow:
    """A program at its large size."""

    program: str
    size: int
    strategy: str
    tier: str
    twin_seconds: float
    one: Timing
    two: Timing
    doubled: Timing  # The slower of two separate runs on one worker, at the same time.


@dataclass(frozen=True)
class PeerRow:
    program: str
    size: int
    peer: str
    twin_seconds: float
    parallel_seconds: float


@dataclass(frozen=True)
class Model:
    """Brent's bound for a greedy scheduler, with as many steals for each thief as were counted."""

    program: str
    size: int
    shape: Shape
    one_seconds: float
    two_seconds: float
    steals: float  # On two workers.
    steal_seconds: float  # What one adds to the time on two workers.

    def speed_up(self, workers: int) -> float:
        chain = (self.one_seconds * self.shape.span / self.shape.work
                 + 2 * self.steals * self.steal_seconds)
        return self.one_seconds / (self.one_seconds / workers + chain * (1 - 1 / workers))


@dataclass
class Results:
    steal_seconds: float = 0
    strategies: list[StrategyRow] = field(default_factory=list)
    scaling: list[ScalingRow] = field(default_factory=list)
    peers: list[PeerRow] = field(default_factory=list)
    models: list[Model] = field(default_factory=list)
