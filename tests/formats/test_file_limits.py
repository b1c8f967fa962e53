"""Past the limits, a refusal that states them, in a process that has little memory to spare."""

import io
import json
import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap needs /proc")

SPARE = 400 * 2**20
CAPPED = f"""
import json, resource, sys, solver
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + {SPARE},) * 2)
for path in sys.argv[1:]:
    try:
        print(json.dumps(repr(solver.read(path))))
    except solver.InputError as error:
        print(json.dumps(str(error)))
"""
SHEET = "xl/worksheets/sheet1.xml"


def workbook(path, rows=b"", times=1, far=None):
    """Of one order, with `rows` of XML after it so many times."""
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["duration", "due"])
    book.active.append([1, 2])
    if far:
        book.active[far] = "x"
    book.save(stream)
    with (
        zipfile.ZipFile(stream) as small,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as large,
    ):
        for name in set(small.namelist()) - {SHEET}:
            large.writestr(name, small.read(name))
        head, end, tail = small.read(SHEET).partition(b"</sheetData>")
        with large.open(SHEET, "w") as sheet:
            sheet.writelines([head, *[rows] * times, end, tail])


def sparse(path):
    with path.open("wb") as stream:
        stream.truncate(2**31)


def text(content):
    return lambda path: path.write_text(content())


FILES = {
    "large.csv": (sparse, "100 MB"),
    "long.csv": (text(lambda: "duration,due\n" + "1,2\n" * 10**7), "5,000"),
    "plant.csv": (text(lambda: "p,d,machine\n" + "1,2,A\n" * 10**6), "5,000"),
    "wide.csv": (text(lambda: "job,duration,due\n" + "1," * 10**7), "line 2.*characters"),
    "matrix.csv": (text(lambda: ("a," * 6000 + "\n") * 3000), "5,002 cells"),
    "claim.instance": (text(lambda: "Problem Size: 1000000\n"), "5,000"),
    "claim.txt": (text(lambda: "1000000\n" + "1 2 3\n" * 10**6), "5,000"),
    "long.xls": (text(lambda: "<table>" + "<tr><td>1</td></tr>" * 10**6), "5,000"),
    "bomb.xlsx": (lambda path: workbook(path, b" " * 2**20, 501), "500 MB"),
    "stray.xlsx": (lambda path: workbook(path, far="XFD1048576"), "'Sheet'.*30,000,000"),
    "long.xlsx": (
        lambda path: workbook(path, b"<row><c><v>1</v></c><c><v>2</v></c></row>" * 1000, 1000),
        "5,000",
    ),
}


@pytest.fixture(scope="module")
def messages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (make, _) in FILES.items():
        make(folder / name)
    command = [sys.executable, "-c", CAPPED, *(folder / name for name in FILES)]
    done = subprocess.run(command, capture_output=True, text=True)
    for name in FILES:
        (folder / name).unlink()
    assert (done.returncode, done.stderr) == (0, "")
    return dict(zip(FILES, map(json.loads, done.stdout.splitlines()), strict=True))


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_the_refusal_states_the_limit(messages, name):
    assert re.search(f"{name}.*{FILES[name][1]}", messages[name])


def test_a_plant_may_have_more_orders_than_one_machine(read):
    rows = "".join(f"J{job},1,2,M{job % 10}\n" for job in range(20_000))
    assert len(read("job,duration,due,machine\n" + rows, machine="M9")) == 20_000 // 10
