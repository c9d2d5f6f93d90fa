"""A model of the UMKa200 RFID reader."""

from .cards import Presentation, Technology
from .frames import frame
from .radio import RadioTag
from .reader import LlsSlot, Reader

__all__ = ["LlsSlot", "Presentation", "RadioTag", "Reader", "Technology", "frame"]
