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
    """Write the students' notebooks and the solutions, unless that would replace a notebook."""
    exercises = folder / "exercises"
    solutions = folder / "solutions"
    if any(exercises.glob("*.ipynb")) or any(solutions.glob("*.ipynb")):
        raise SystemExit(f"{folder} has notebooks already, perhaps with answers; name a new folder")
    write_notebooks(exercises, with_solutions=False)
    write_notebooks(solutions, with_solutions=True)


def write_notebooks(folder, *, with_solutions):
    """Write a notebook for each exercise, and the module that they import."""
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(HERE / "coursework.py", folder)
    for source in sorted(HERE.glob("[0-9]*.py")):
        notebook = jupytext.read(source)
        notebook.metadata = {"kernelspec": KERNEL}
        for cell in notebook.cells:
            cell_tags = cell.metadata.pop("tags", [])
            if "solution" in cell_tags and not with_solutions:
                cell.source = PROMPTS[cell.cell_type]
        jupytext.write(notebook, folder / f"{source.stem}.ipynb")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    write(parser.parse_args().folder)
