"""Asking what a file leaves open."""

from typing import Any

from PySide6.QtWidgets import QWidget

from isotach.core.errors import ChoiceNeeded
from isotach.ui import dialogs


def answer(parent: QWidget, question: ChoiceNeeded, _so_far: dict[str, Any]) -> dict[str, Any] | None:
    """Reading options to try again with; None if the user gives up."""
    if question.option == "crs":
        given = dialogs.ask_text(parent, f"{question} Which is it in?", example="EPSG:32631, or EPSG:4326 for degrees")
    else:
        choices = {value: value if value == text else f"{text} ({value})" for value, text in question.choices.items()}
        given = dialogs.ask_choice(parent, str(question), choices)
    return {question.option: given} if given else None
