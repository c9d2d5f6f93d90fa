"""A model of the terminal controller."""

from .board import ALL_OUTPUTS, Output, Outputs
from .controller import Controller
from .gsm import Gsm
from .keys import Keys
from .packets import packet

__all__ = ["ALL_OUTPUTS", "Controller", "Gsm", "Keys", "Output", "Outputs", "packet"]
