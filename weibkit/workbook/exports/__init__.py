"""Slides, handouts and student copies. Each function returns file names with their text."""

from .decks import slides
from .site import handouts
from .student import student_copies

__all__ = ["handouts", "slides", "student_copies"]
