"""Build the manual as a static site:  python docs/build.py [FOLDER] [--playground]

It needs the extra exactid[docs], and no network. A warning or a broken link fails the build.
The site has the pages of the repository as they are, and two references made from the code.
"""

import argparse
import inspect
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import exactid
from exactid.cli.main import build_parser
from exactid.playground.export import export
from exactid.support.extras import require

ROOT = Path(__file__).resolve().parent.parent
MARK = ".buildinfo"  # Sphinx leaves it in every site.
CHECKER = "exactid/certificates/check.py"  # The site offers it as a download.

# The sidebar. A page that is missing here fails the build.
CONTENTS = {
    "How to": [
        f"docs/how-to/{name}"
        for name in ["certify", "experiment", "audit", "horizon", "states", "fit", "paper", "teach"]
    ],
    "Learn": ["notebooks/README", "paper_examples/README", "docs/glossary"],
    "Reference": [
        f"docs/reference/{name}"
        for name in [
            "commands",
            "python",
            "files",
            "error-bounds",
            "certificates",
            "playground",
            "limits",
            "figures",
        ]
    ],
    "Theory": [
        f"docs/theory/{name}"
        for name in [
            "paper",
            "exact",
            "certificates",
            "audit",
            "states",
            "error-bounds",
            "measured",
        ]
    ],
    "Project": ["docs/development"],
}


def toctree(pages: list[str], caption: str = "") -> str:
    """MyST that puts these pages in the sidebar."""
    options = [":hidden:", *([f":caption: {caption}"] if caption else [])]
    return "\n".join(["", "```{toctree}", *options, "", *pages, "```", ""])


def append(page: Path, text: str) -> None:
    page.write_text(page.read_text(encoding="utf-8") + text, encoding="utf-8")


def write_python_reference(page: Path) -> None:
    """Give each topic in the table of python.md a page with the docstrings of its names."""
    text, pages = page.read_text(encoding="utf-8"), []
    (folder := page.with_suffix("")).mkdir()
    for topic, names in re.findall(r"^\| ([^|`]+) \| (`.*`) \|$", text, re.MULTILINE):
        lines = [topic, "=" * len(topic), "", ".. currentmodule:: exactid", ""]
        for name in re.findall(r"`(\w+)`", names):
            lines += [*_autodoc(name), ""]
        stem = re.sub(r"\W+", "-", topic.lower())
        (folder / f"{stem}.rst").write_text("\n".join(lines), encoding="utf-8")
        pages.append(f"{folder.name}/{stem}")
        linked = re.sub(r"`(\w+)`", r"{py:obj}`~exactid.\1`", names)
        text = text.replace(f"| {topic} | {names} |", f"| [{topic}]({pages[-1]}.rst) | {linked} |")
    page.write_text(text + toctree(pages), encoding="utf-8")


def _autodoc(name: str) -> list[str]:
    value = getattr(exactid, name)
    if inspect.ismodule(value):
        heading = [f".. rubric:: The module ``{name}``", ""]
        return [*heading, f".. automodule:: exactid.{name}", "", ".. currentmodule:: exactid"]
    if not inspect.isclass(value):
        return [f".. autofunction:: {name}"]
    builtin = "object, tuple, str, Enum, BaseException, Exception, ImportError, Mapping"
    members = [] if name == "Verdict" else ["   :members:", f"   :inherited-members: {builtin}"]
    return [f".. autoclass:: {name}", *members]


def write_command_reference(page: Path) -> None:
    """Give each command a page with its arguments, from the parser."""
    (commands,) = (x for x in build_parser()._actions if isinstance(x, argparse._SubParsersAction))
    (folder := page.with_suffix("")).mkdir()
    for name, parser in commands.choices.items():
        (folder / f"{name}.md").write_text("\n".join(_command(parser)), encoding="utf-8")
    text = page.read_text(encoding="utf-8")
    for name in commands.choices:
        text = text.replace(f"\n| `{name}` |", f"\n| [`{name}`]({folder.name}/{name}.md) |")
    pages = [f"{folder.name}/{name}" for name in commands.choices]
    page.write_text(text + toctree(pages), encoding="utf-8")


def _command(parser: argparse.ArgumentParser) -> Iterator[str]:
    example = (parser.epilog or "").removeprefix("example:").strip()
    yield from (f"# {parser.prog}", "", _plain(parser.description or ""), "")
    yield from ("```sh", example, "```", "", "```text", parser.format_usage().strip(), "```")
    formatter = parser._get_formatter()
    for group in parser._action_groups:
        if shown := [x for x in group._group_actions if x.help and x.dest != "help"]:
            yield from ("", f"## {_plain((group.title or '').capitalize())}")
        for action in shown:
            yield from ("", f"`{formatter._format_action_invocation(action)}`")
            yield f": {_plain(formatter._expand_help(action))}"


def _plain(help_text: str) -> str:
    """Help text as Markdown with its flags set as code, and no other sign given a meaning."""
    pieces = re.sub(r"`[^`]*`|--[a-z-]+", lambda code: f"`{code[0].strip('`')}`", help_text).split(
        "`"
    )
    pieces[::2] = [re.sub(r"([*_<$\[])", r"\\\1", words) for words in pieces[::2]]
    return "`".join(pieces)


def gather_sources(sources: Path, playground: bool) -> None:
    """Copy the pages, with the README as the front page, and add what is generated."""
    for folder in ("docs", "notebooks", "paper_examples"):
        unwanted = shutil.ignore_patterns(".*", "__pycache__")
        shutil.copytree(ROOT / folder, sources / folder, ignore=unwanted)
    (sources / CHECKER).parent.mkdir(parents=True)
    shutil.copy(ROOT / CHECKER, sources / CHECKER)
    front = Path(shutil.copy(ROOT / "README.md", sources / "index.md"))
    append(front, "".join(toctree(pages, caption) for caption, pages in CONTENTS.items()))
    if playground:
        link = '<a href="playground/index.html">Open the playground</a> in this browser.'
        title, rest = front.read_text(encoding="utf-8").split("\n", 1)
        front.write_text(f"{title}\n\n<p>{link}</p>\n{rest}", encoding="utf-8")
    lessons = [path.stem for path in (sources / "notebooks").glob("*.ipynb")]
    lessons.sort(key=lambda name: int(name.partition("_")[0]))
    append(sources / "notebooks" / "README.md", toctree(lessons))
    write_python_reference(sources / "docs" / "reference" / "python.md")
    write_command_reference(sources / "docs" / "reference" / "commands.md")


class _Page(HTMLParser):
    """The anchors of a page, what it links to, and what it loads."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors: set[str] = {""}
        self.links: list[str] = []
        self.loads: list[str] = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        self.anchors.add(given.get("id", ""))
        addresses = [given[name] for name in ("href", "src") if name in given]
        (self.links if tag == "a" else self.loads).extend(addresses)


def broken_links(site: Path) -> Iterator[str]:
    """Each link to nothing within the site, and each thing that a page loads from outside it."""
    pages = {path.resolve(): _Page(path) for path in site.rglob("*.html")}
    for path, page in pages.items():
        for address in (*page.links, *page.loads):
            parts = urlsplit(address)
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            if parts.scheme or parts.netloc:
                works = address in page.links or parts.scheme == "data"
            elif target in pages and site.resolve() / "playground" not in target.parents:
                works = unquote(parts.fragment) in pages[target].anchors
            else:
                works = target.exists()  # The playground keeps its state after the #.
            if not works:
                yield f"{path.relative_to(site.resolve())}: broken link to {address}"


def build(site: Path, playground: bool) -> int:
    """Build the site afresh, and return the exit status."""
    sphinx = require("sphinx.cmd.build", "docs", "building the manual")
    if site.exists() and any(site.iterdir()) and not (site / MARK).exists():
        raise exactid.InputError(f"{site} holds files that are no manual; name another folder")
    with tempfile.TemporaryDirectory() as scratch:
        sources, built = Path(scratch, "sources"), Path(scratch, "site")
        gather_sources(sources, playground)
        options = ["-q", "-W", "--keep-going", "-c", ROOT / "docs", "-d", Path(scratch, "cache")]
        if status := sphinx.build_main([*map(str, options), str(sources), str(built)]):
            return int(status)
        if playground:
            export(built / "playground")
        if broken := list(broken_links(built)):
            print(*broken, sep="\n", file=sys.stderr)
            return 1
        shutil.copytree(built, site, dirs_exist_ok=True)
    print(f"Open {site / 'index.html'}")
    return 0


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description="Build the manual as a static site.")
    arguments.add_argument("folder", nargs="?", type=Path, default=Path("site"))
    arguments.add_argument(
        "--playground", action="store_true", help="export it beside the manual; needs the network"
    )
    asked = arguments.parse_args()
    try:
        sys.exit(build(asked.folder, asked.playground))
    except (exactid.ExactidError, OSError) as error:
        arguments.exit(2, f"error: {error}\n")
