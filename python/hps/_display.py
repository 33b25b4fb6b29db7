"""How a solver or a solution shows itself."""

from html import escape


def text(title: str, facts: dict[str, str]) -> str:
    return f"<hps.{title} " + ", ".join(f"{name}: {value}" for name, value in facts.items()) + ">"


def html(title: str, facts: dict[str, str]) -> str:
    left = 'style="text-align: left"'
    rows = "".join(
        f"<tr><td {left}>{name}</td><td {left}>{escape(value)}</td></tr>"
        for name, value in facts.items()
    )
    return f'<table><tr><th colspan="2" {left}>hps.{title}</th></tr>{rows}</table>'
