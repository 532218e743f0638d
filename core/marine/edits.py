"""The forecaster's own texts in place of the computed ones."""

import difflib
from dataclasses import replace

from isotach.core.marine.desk import Edit
from isotach.core.marine.outlook import Outlook

_STALE = "Since you edited the text:"


def is_stale(caution: str) -> bool:
    """Whether it says that the wind has changed under the forecaster's text."""
    return caution.startswith(_STALE)


def changes(old: str, new: str) -> str:
    """The words that differ, as "'soon' is now 'later'"."""
    before, after, found = old.split(), new.split(), []
    for kind, start, end, new_start, new_end in difflib.SequenceMatcher(None, before, after, False).get_opcodes():
        gone, come = " ".join(before[start:end]), " ".join(after[new_start:new_end])
        if kind != "equal":
            found.append(
                f"'{gone}' is now '{come}'" if gone and come else f"'{gone or come}' is {'gone' if gone else 'new'}"
            )
    return "; ".join(found)


def edited(outlook: Outlook, edit: Edit | None) -> Outlook:
    """With a doubt, if the wind has changed under the text."""
    if edit is None or (draft := outlook.draft) is None:
        return outlook
    stale = [f"{_STALE} {changes(edit.basis, outlook.computed)}."] * (edit.basis != outlook.computed)
    draft = replace(draft, text=edit.text, cautions=(*draft.cautions, *stale))
    return replace(outlook, draft=draft, doubts=(*stale, *outlook.doubts))
