"""run_examples.py SOURCE [--full]: runs the manual's example commands, and prints each.

The commands of one page run in order, in a folder of their own, cut down to a small size. A file
that a command reads and the page has not made is supplied from STAND_INS. With --full, the examples
of --help run too, and the tutorial runs at its true size and must print the output that it shows.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SCENARIOS = 32  # in each category: enough for train, and for -s representative/17
CATEGORIES = "representative,narrow-passages"

# What a reader is expected to bring, and the command that makes such a file.
STAND_INS = {
    "study.h5": "steerspace run -o study.h5",
    "unsimulated.h5": "steerspace generate -o unsimulated.h5 -c single-agent",
    "old.h5": "cp study.h5 old.h5",
    "new.h5": "cp study.h5 new.h5",
    "challenge.h5": "steerspace extract study.h5 -o challenge.h5",
    "hard.h5": "steerspace curate -o hard.h5",
    "found.h5": "steerspace search -o found.h5 -c narrow-crossings -a orca",
    "doorway.json": "cp examples/doorway.json .",
    "levels": "mkdir levels && cp examples/*.json levels && cp doorway.json levels/lobby.json",
    "walk.csv": "steerspace trace doorway.json -a orca -o walk.csv",
    "run.rec": "steerspace trace doorway.json -a orca -o run.rec",
    "soak.rec": "cp run.rec soak.rec",
    "squeeze.sfAI.rec": "cp run.rec squeeze.sfAI.rec",
    "corridor.txt": "awk -F, 'NR > 1 {print $1, $2 * 20, $3 * 100, $4 * 100, 170}' walk.csv"
                    " >corridor.txt",
    "my-sketch.sketch": r"printf 'sketch straight\npath 0 0, 1 0\n' >my-sketch.sketch",
    "my_steering.so": "cc -shared -fPIC -Iinclude examples/keep_away.c -o my_steering.so -lm",
    "keep_away.so": "cp my_steering.so keep_away.so",
    "runs": "steerspace export study.h5 --format json -o scenarios"
            " && python3 examples/walk_straight.py scenarios runs",
    "suite-runs": "mkdir suite-runs && steerspace suite -o cases --format json"
                  " && steerspace trace cases/overtake.json -a orca -o suite-runs/overtake.csv",
}

# Where one command needs another kind of file under the usual name.
OTHER_KINDS = {("simulate", "study.h5"): "unsimulated.h5",
               ("suite", "runs"): "suite-runs",
               ("suite", "my-runs"): "suite-runs"}

# Files that a page shows: the page, how the file begins, and a command that must accept it as FILE.
SHOWN_FILES = [
    ("scenario-files.md", '{"agents"', "steerspace trace FILE -a orca -o -"),
    ("categories.md", "[category]", "steerspace generate -o shown.h5 --spec FILE"),
    ("suite.md", "[suite]", "steerspace suite --file FILE -c door"),
    ("rules.md", "let limit", "steerspace detect walk.csv --rules FILE"),
    ("rules.md", "# Four walkers", "steerspace detect walk.csv --sketch FILE"),
]


def write_game_map(path, rows):
    """An open map of 20 x 20 cells, and a .scen whose agents take a few steps on it."""
    path.parent.mkdir(exist_ok=True)
    (path.parent / "open.map").write_text(
        "type octile\nheight 20\nwidth 20\nmap\n" + ("." * 20 + "\n") * 20)
    places = [(row % 10 * 2, row // 10 % 8 * 2) for row in range(rows)]
    path.write_text("version 1\n" + "".join(
        f"0\topen.map\t20\t20\t{x}\t{y}\t{x}\t{y + 3}\t3\n" for x, y in places))


def cut_down(command):
    words = command.split()
    name = words[1] if words[0] == "steerspace" else ""
    if name in ("run", "generate", "screen"):
        command = re.sub(r" -n \d+", "", command) + f" -n {SCENARIOS}"
        command = re.sub(r"--keep \d+", "--keep 4", command).replace(" -c all", "")
        if " -c " not in command and "--spec" not in words:
            command += f" -c {CATEGORIES}"
    elif name == "curate":
        command = re.sub(r" -n \d+", "", command) + " -n 2"
        if " -c " not in command and "--spec" not in words:
            command += " -c passing-place --where 'agents == 2'"
        if " -a " not in command:
            command += " -a orca,speed-model"
    elif name == "search":
        command = re.sub(r" --(budget|keep) \d+", "", command) + " --budget 1000 --keep 20"
    elif name == "draw" and "-n" not in words:
        command += " -n 1"
    elif name == "report":
        command = re.sub(r" --replays \d+", "", command) + " --replays 1"
    elif name == "train" and "--epochs" not in words:
        command += " --epochs 1"
    elif name == "suite" and "-c" not in words:
        command += " -c overtake"
    return command


class Folder:
    def __init__(self, path, source, store=None):
        """`store` is the folder in which stand-ins are made once; None for that folder itself."""
        self.path, self.store = path, store
        (path / "data/models").mkdir(parents=True)
        for name in ("examples", "include"):
            (path / name).symlink_to(source / name)

    def supply(self, name, kind):
        target = self.path / name
        if target.exists():
            return
        if self.store is None:
            self.run(STAND_INS[kind])
            return
        self.store.supply(kind, kind)
        made = self.store.path / kind
        (shutil.copytree if made.is_dir() else shutil.copy)(made, target)

    def supply_inputs(self, command):
        words = command.split()
        for before, word in zip(words, words[1:]):
            for name in (part.removeprefix("./").split("/")[0] for part in word.split(",")):
                kind = OTHER_KINDS.get((words[1], name), name)
                is_being_made = not self.store and command in STAND_INS.get(name, "")
                if kind in STAND_INS and before != "-o" and not is_being_made:
                    self.supply(name, kind)
            if word.endswith(".scen"):
                write_game_map(self.path / word.replace("*", "a"), 30 if "*" in word else 310)

    def run(self, line, resize=cut_down):
        """Returns what the line printed."""
        printed = ""
        for command in line.split(" && "):
            self.supply_inputs(command)
            done = subprocess.run(resize(command), shell=True, cwd=self.path, text=True,
                                  capture_output=True)
            if done.returncode != 0 or "runtime error" in done.stderr:
                sys.exit(f"{self.path.name}: exit {done.returncode}: {command}\n{done.stderr}")
            printed += done.stdout
        return printed


def commands_in(text):
    """The lines that start the program, or build or run an example, without their comments.
    A program that follows its command as a here-document has a test of its own."""
    lines = re.findall(r"^(?: +|\$ |)((?:steerspace|cc|python3) .*)$", text.replace("\\\n", ""),
                       re.MULTILINE)
    return [re.sub(r"\s+# .*", "", line) for line in lines if "<<" not in line]


def code_in(page):
    return "\n".join(re.findall(r"^```.*\n(?:.*\n)*?```|^    .*", page.read_text(), re.MULTILINE))


def fenced_blocks(page):
    """The language and the text of each."""
    return re.findall(r"^```(.*)\n((?:.*\n)*?)```", page.read_text(), re.MULTILINE)


def page_examples(pages):
    for page in pages:
        yield page.name, commands_in(code_in(page))


def follow_tutorial(page, folder):
    """Each line of a `text` block must have been printed by the block of commands before it."""
    printed = []
    for language, text in fenced_blocks(page):
        if language == "sh":
            output = "".join(folder.run(line, resize=str) for line in commands_in(text))
            printed = [line.split() for line in output.splitlines()]
            continue
        for line in text.splitlines():
            if line.split() not in [*printed, ["..."], []]:
                sys.exit(f"{page.name} shows a line that was not printed:\n{line}\n\n{output}")
        print(f"{page.name}: the output is as shown", flush=True)


def use_shown_files(source, folder):
    for page, beginning, command in SHOWN_FILES:
        blocks = fenced_blocks(source / "docs" / page)
        [text] = [text for _, text in blocks if text.startswith(beginning)]
        (folder.path / "FILE").write_text(text)
        folder.run(command)
        print(f"{page}: {command}", flush=True)


def help_examples():
    def help_of(*command):
        return subprocess.check_output(["steerspace", *command, "--help"], text=True)
    for name in re.findall(r"^  ([a-z-]+) ", help_of(), re.MULTILINE):
        yield name, commands_in(help_of(name).split("\nExample")[1])


def main(source, full):
    with tempfile.TemporaryDirectory(dir=".") as scratch:
        root = Path(scratch).resolve()
        store = Folder(root / "stand-ins", source)
        pages = [source / "README.md", *sorted(source.glob("docs/*.md"))]
        if full:
            tutorial = source / "docs/tutorial.md"
            pages.remove(tutorial)
            follow_tutorial(tutorial, Folder(root / "tutorial", source, store))
        use_shown_files(source, Folder(root / "shown-files", source, store))
        for name, lines in [*page_examples(pages), *(help_examples() if full else [])]:
            folder = Folder(root / name, source, store)
            for line in lines:
                folder.run(line)
                print(f"{name}: {line}", flush=True)


main(Path(sys.argv[1]).resolve(), "--full" in sys.argv)
