"""The mark for a field that the dashboard's store leaves out."""

from typing import Annotated, TypeAlias, TypeVar

T = TypeVar("T")

NOT_SAVED = "not saved"
Transient: TypeAlias = Annotated[T, NOT_SAVED]
"""The annotation for a cache, a message or work under way. A restart gives it its default."""
