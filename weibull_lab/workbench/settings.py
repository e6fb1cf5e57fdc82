"""All that the user has chosen. The panel is drawn from this one record."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from .sources import DataSource

HABITS = ("question", "likelihood", "positions", "ties", "direction", "threshold", "search", "level", "bounds", "paper")


@dataclass
class Settings:
    source: DataSource | None = None  # with the options by which it is read
    chosen: dict[Hashable, Any] = field(default_factory=dict)  # by control, and by column or mode where it has one

    @property
    def habits(self) -> dict[Hashable, Any]:
        """What is true of the user, and not of one data set. A held threshold is a fact about the data."""
        return {key: value for key, value in self.chosen.items() if key in HABITS and value != "held"}

    def for_data(self, source: DataSource | None, earlier: "Settings | None") -> "Settings":
        """That 1 meant failed in an `earlier` file, or that its shape was 2, holds only for the very same content."""
        if earlier is None or earlier.source != source:
            return Settings(source, self.habits)
        facts = {key: value for key, value in earlier.chosen.items() if key not in earlier.habits}
        return Settings(earlier.source, self.habits | facts)
