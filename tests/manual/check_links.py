"""check_links.py SOURCE: names each relative link of the manual whose file or heading is missing,
and each page that the README does not link to. Prints how many links hold."""

import re
import sys
from pathlib import Path


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        yield link, (page.parent / path).resolve() if path else page, anchor


def main(source):
    pages = sorted(source.glob("docs/*.md"))
    listed = {target for _, target, _ in links(source / "README.md")}
    faults = [f"README.md does not link to {page.name}" for page in pages if page not in listed]
    count = 0
    for page in [*source.glob("*.md"), *pages]:
        for link, target, anchor in links(page):
            if target.exists() and (not anchor or anchor in anchors(target)):
                count += 1
            else:
                faults.append(f"{page.name}: {link} leads nowhere")
    print(count)
    sys.exit("\n".join(faults) or None)


main(Path(sys.argv[1]).resolve())
