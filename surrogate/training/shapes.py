"""The sizes of networks and trees, and how long they learn."""

from dataclasses import dataclass


@dataclass(frozen=True)
class NetworkShape:
    layers: int
    width: int
    learning_rate: float
    weight_decay: float
    steps: int

    @classmethod
    def for_rows(cls, rows: int) -> "NetworkShape":
        """Small tables get small networks and more decay: they would otherwise be learnt by heart."""
        width = 64 if rows < 1000 else 128 if rows < 10_000 else 192
        return cls(
            3,
            width,
            learning_rate=3e-3,
            weight_decay=min(max(15_000 / rows, 0.05), 3.0),
            steps=min(max(2 * rows // 3, 2000), 60_000),
        )


@dataclass(frozen=True)
class TreeShape:
    depth: int
    learning_rate: float
    least_leaf_rows: int
    feature_share: float
    steps: int
    robust: bool = False
    """Random splits and Huber's loss, for a few rows with wild ones among them."""

    @classmethod
    def for_rows(cls, rows: int) -> "TreeShape":
        return cls(
            4 if rows < 3000 else 6,
            learning_rate=0.08,
            least_leaf_rows=5 if rows < 1000 else 20,
            feature_share=0.5,
            steps=500,
        )


SPREAD_NETWORK = NetworkShape(2, 32, learning_rate=3e-3, weight_decay=0.3, steps=3000)
ROBUST_TREES = TreeShape(5, learning_rate=0.1, least_leaf_rows=3, feature_share=0.5, steps=150, robust=True)
Shape = NetworkShape | TreeShape
