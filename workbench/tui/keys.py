"""The keys that work in every pane. A pane's own are in its module."""

from textual.binding import Binding, BindingType


def _key(keys: str, action: str, name: str, tooltip: str, *, show: bool = False) -> Binding:
    return Binding(keys, action, name, show=show, priority=True, tooltip=tooltip)


GLOBAL_KEYS: list[BindingType] = [
    _key("f1", "help", "Help", "Show every key", show=True),
    _key("f2", "show('parse')", "Parse", "Go to Parse"),
    _key("f3", "show('choose')", "Choose", "Go to Choose"),
    _key("f4", "show('suites')", "Suites", "Go to Suites"),
    _key("f5", "show('history')", "History", "Go to History"),
    _key("f6", "show('words')", "Words", "Go to Words"),
    _key("f7", "show('edit')", "Edit", "Go to Edit"),
    _key("f10", "show('hunt')", "Hunt", "Go to Hunt"),
    _key("f8", "next_problem", "Problem", "Go to the next error or warning"),
    _key("ctrl+t", "script", "Script", "Switch every pane between the script and its romanisation", show=True),
    _key("ctrl+r", "run_all", "Run all", "Build, and run every suite"),
    _key("ctrl+g", "cancel", "Cancel", "Cancel the build, the run or a parse"),
    _key("ctrl+o", "open_file", "Open", "Open a file by its name"),
    _key("ctrl+e", "edit_outside", "$EDITOR", "Open this file, rule or item in $EDITOR"),
    _key("ctrl+l", "light_or_dark", "Theme", "Switch between the light and the dark theme"),
    Binding("z", "zoom", "Zoom", show=False, tooltip="Let this box fill the screen, or put it back"),
    _key("ctrl+p", "command_palette", "Palette", "Search all commands"),
    _key("ctrl+q", "quit", "Quit", "Quit", show=True),
    Binding("question_mark", "help", show=False),
    # Some keyboards and terminals keep the function keys to themselves, so digits choose the panes too.
    *(
        Binding(f"{number},alt+{number}", f"show('{name}')", show=False)
        for number, name in enumerate(["parse", "choose", "suites", "history", "words", "edit", "hunt"], 1)
    ),
]
