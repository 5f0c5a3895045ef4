"""The two themes. workbench.tcss says what each colour is used for."""

from textual.theme import Theme

DARK = Theme(
    name="pattarai-dark",
    primary="#e0a458",
    secondary="#5fb3c4",
    accent="#b592e0",
    success="#7fc486",
    warning="#e6c35c",
    error="#ee6f6f",
    foreground="#dfe2e8",
    background="#171a21",
    surface="#1e222b",
    panel="#2a2f3b",
    variables={"footer-key-foreground": "#e0a458", "input-selection-background": "#e0a458 30%"},
)
LIGHT = Theme(
    name="pattarai-light",
    primary="#a85a12",
    secondary="#13707f",
    accent="#7446b0",
    success="#2a7a37",
    warning="#946c00",
    error="#c0302f",
    foreground="#23262d",
    background="#fbf9f4",
    surface="#f3efe6",
    panel="#e6e0d3",
    dark=False,
    variables={"footer-key-foreground": "#a85a12", "input-selection-background": "#a85a12 22%"},
)
