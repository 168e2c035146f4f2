"""One line of text as a comment, in each language that results are written in."""

_MARKS = {"gp": "\\\\ ", "sage": "# ", "latex": "% ", None: ""}


def comment(line: str, language: str | None) -> str:
    if language == "mathematica":
        return f"(* {line.replace('*)', '* )').replace('(*', '( *')} *)"
    return _MARKS[language] + line
