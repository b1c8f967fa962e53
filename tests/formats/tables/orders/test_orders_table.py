import re

import pytest

from tests.formats.facts import assert_warns, has, refused

PLAIN = "job,duration,due,weight\nA,3.5,-9,2\nB,2,1200,1\n"

SPELLINGS = {
    "plain": PLAIN,
    "semicolons": PLAIN.replace(",", ";").replace(".", ","),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", " | "),
    "excel's hint": "sep=;\n" + PLAIN.replace(",", ";"),
    "quoted": re.sub(r"[^,\n]+", r'"\g<0>"', PLAIN.replace("3.5", "3#5")).replace("#", ","),
    "wide title": "Plan,for,week,12,of,the,dye,house\n\n" + PLAIN,
    "empty rows and columns": "\n".join(f",{line},," for line in PLAIN.split("\n")),
    "synonyms": "W,Due Date,Order No.,Processing_Time\n2,\u22129,A,3.5\n1,1.2e3,B,2",
    "symbols": PLAIN.replace("job,duration,due,weight", "id,p,d,w"),
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_spellings(read, text):
    instance = read(text)
    assert instance.names == ("A", "B")
    assert instance.durations.tolist() == [3.5, 2]
    assert instance.due.tolist() == [-9, 1200]
    assert instance.weights.tolist() == [2, 1]
    assert instance.warnings == ()


def test_names_and_weights_are_optional(read):
    instance = read("duration,due\n1,2\n3,4\n")
    assert (instance.names, instance.weights.tolist()) == (("1", "2"), [1, 1])


def test_names_stay_text(read):
    names = ("007", "1e3", "NA", "=1+1", "<b>x</b>", "**a**, b", "2027-03-15", "'tis", "1,5")
    rows = "".join(f'"{name}",1.5,2\n' for name in names)
    assert read("job,duration,due\n" + rows).names == names


def test_a_name_does_not_settle_the_decimal_mark(read):
    with refused("'1.500'", "--decimal point or comma"):
        read("job;duration;due\n1.10;1.500;2\n")


def test_another_number_settles_the_decimal_mark(read):
    # 2,5 shows that the comma is the decimal mark.
    assert read("job;duration;due\nA;1,500;2,5\n").durations.tolist() == [1.5]


@pytest.mark.parametrize("total", ["Total,5.5,,", "SUM,5.5,1191,3"])
def test_a_total_is_left_out_with_a_warning(read, total):
    instance = read(PLAIN + total)
    assert instance.names == ("A", "B")
    assert_warns(instance, "1.csv", "row 4")


def test_a_job_may_be_named_total(read):
    instance = read(PLAIN + "Total,1,5,1")
    assert instance.names == ("A", "B", "Total")
    assert_warns(instance, "1.csv", "row 4")


def test_unused_columns_and_families_without_changeovers_warn(read):
    families, unused = read("job,family,duration,due,frozen\nA,Red,1,2,5\n").warnings
    assert has(unused, "'frozen'")
    assert has(families, "1.csv", "0")


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        (PLAIN.replace("3.5", "tbd"), ["1.csv", "row 2", "column 'duration'", "'tbd'"]),
        (PLAIN.replace("3.5", "inf"), ["row 2", "'inf'"]),
        (PLAIN.replace("3.5", "-1"), ["row 2", "'-1'"]),
        (PLAIN.replace("3.5", "3,5"), ["row 2", "'2'"]),
        (PLAIN.replace("B", ""), ["row 3", "column 'job'"]),
        (PLAIN.replace("B", "A"), ["row 3", "'A'", "row 2"]),
        (PLAIN.replace("due", "when"), ["'when'", "--column due=HEADER"]),
        (PLAIN.replace("weight", "deadline"), ["'due'", "'deadline'", "--column due=HEADER"]),
        (PLAIN.replace("weight", "machine"), ["'1'", "'2'", "--machine"]),
        ("job,duration,due\n", ["1.csv", "jobs"]),
        ('duration,due,job\n1,2,A\n1,2,"B\n3,4,C\n', ["1.csv", "row 3", '"']),
    ],
)
def test_refusals(read, text, facts):
    with refused(*facts):
        read(text)


@pytest.mark.parametrize("jobs", [5001, 50_000])
def test_too_many_jobs(read, jobs):
    with refused("1.csv", "5,000"):
        read("duration,due\n" + "1,2\n" * jobs)
