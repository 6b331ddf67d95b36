"""Write each exercise as two notebooks: python make_notebooks.py FOLDER

FOLDER/exercises is for the students. FOLDER/solutions also has the cells tagged "solution".
"""

import argparse
import shutil
from pathlib import Path

try:
    import jupytext
except ImportError:
    raise SystemExit("This needs jupytext; install it with: pip install jupytext") from None

HERE = Path(__file__).parent
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
PROMPTS = {"code": "# Your code here.", "markdown": "*Your answer here.*"}


def write(folder):
    sources = sorted(HERE.glob("[0-9]*.py"))
    targets = {
        folder / kind / f"{source.stem}.ipynb": source
        for kind in ("exercises", "solutions")
        for source in sources
    }
    if any(target.exists() for target in targets):
        raise SystemExit(f"{folder} has notebooks already, perhaps with answers; name a new folder")
    for target, source in targets.items():
        notebook = jupytext.read(source)
        notebook.metadata = {"kernelspec": KERNEL}
        for cell in notebook.cells:
            if "solution" in cell.metadata.pop("tags", []) and target.parent.name == "exercises":
                cell.source = PROMPTS[cell.cell_type]
        target.parent.mkdir(parents=True, exist_ok=True)
        jupytext.write(notebook, target)
        shutil.copy(HERE / "coursework.py", target.parent)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    write(parser.parse_args().folder)
