import pytest

from tests.formats.facts import assert_warns, refused


@pytest.mark.parametrize(
    "head",
    [
        "job;Run time (incl. setup);Setup time;due",
        "job;duration_incl_setup;setup;due",
        "job;Total time including changeover;Changeover;due",
        "job;Setup + run;Set-up;due",
        "job;Processing time w/ setup;Setup;due",
        "Auftrag;Dauer inkl. Rüstzeit;Rüstzeit;Termin",
        "Auftrag;Dauer;davon Rüsten;Termin",
        "job;Machine hours (setup + run);Setup hours;due",
        "Auftrag;Belegung inkl. Rüsten (h);Rüstzeit;Termin",
        "job;Duration;of which setup;due",
        "job;Duration;Setup (included);due",
        "Orden;Duración (incluye preparación);Preparación (h);Plazo",
        "Run times include the setup\n\njob;Run time;Setup;due",
    ],
)
def test_a_setup_that_the_duration_includes_is_not_added_again(read, head):
    instance = read(f"{head}\nA;3.5;0.5;9\nB;2;1;9\n", unit="h")
    # The durations of 3.5 and 2 lose their setups of 0.5 and 1.
    assert (instance.durations.tolist(), instance.own_setups.tolist()) == ([3, 1], [0.5, 1])


@pytest.mark.parametrize(
    "header", ["Run time (excl. setup)", "Duration w/o setup", "Duration (setup not included)"]
)
def test_a_setup_that_it_excludes_is_added(read, header):
    assert read(f"job;{header};Setup;due\nA;3;1;9\n").durations.tolist() == [3]


@pytest.mark.parametrize(
    "head",
    [
        "Run time;Setup and cleaning",
        "Run time;Setup incl. cleaning",
        "Run time incl. cleaning;Setup",
    ],
)
def test_cleaning_is_not_the_setup(read, head):
    instance = read(f"job;{head};due\nA;3;1;9\n")
    assert (instance.durations.tolist(), instance.own_setups.tolist()) == ([3], [1])


def test_each_of_the_two_keeps_its_unit(read):
    instance = read("job,Hours incl. setup,Setup (min),due\nA,2,30,9\n")
    # The setup of 30 minutes is taken off the 2 hours.
    assert (instance.unit, instance.durations[0], instance.own_setups[0]) == ("h", 1.5, 0.5)


def test_a_run_time_is_preferred_to_a_total(read):
    assert read("job,Time incl. setup,Run time,Setup,due\nA,4,3,1,9\n").durations.tolist() == [3]


def test_a_setup_longer_than_the_duration_that_includes_it(read):
    with refused("row 2", "column 'Time incl. setup'"):
        read("job,Time incl. setup,Setup,due\nA,1,2,9\n")


def test_what_may_count_a_setup_twice_gets_a_warning(read):
    assert_warns(read("job,Total time,Setup,due\nA,3,1,9\n"), "'Total time'", "setup")


def test_an_included_setup_of_unknown_length_beside_changeovers_is_asked_about(read):
    files = "job,Hours incl. setup,due\nA,3,9\nB,2,9\n", "from/to,A,B\nA,0,1\nB,1,0\n"
    with refused("'Hours incl. setup'", "2.csv", "--included-setup"):
        read(*files)
    assert read(*files, included_setup=0).durations.tolist() == [3, 2]
    assert read(*files, included_setup="30 min").durations.tolist() == [2.5, 1.5]
    with refused("row 3", "shorter"):
        read(*files, included_setup=2.5)


@pytest.mark.parametrize(
    ("head", "hours"),
    [
        ("Qty;Run hours per 1000", 10),
        ("Qty;Run time (h/1,000 pcs)", 10),
        ("Qty;Run time per 100 (h)", 100),
        ("Qty (t);Hours per 100 kg", 100_000),
    ],
)
def test_a_time_for_a_hundred_or_a_thousand(read, head, hours):
    instance = read(f"job;{head};due\nA;5000;2;9\n")
    # Each 1000 or 100 of the 5000 pieces takes 2 hours. 5000 t are 50,000 lots of 100 kg.
    assert (instance.unit, instance.durations.tolist()) == ("h", [hours])


def test_what_would_change_a_rate_gets_a_warning(read):
    assert_warns(read("job,Qty,Cycle time (s),Cavities,w,due\nA,8,20,4,1,9\n"), "'Cavities'")


@pytest.mark.parametrize(("header", "unit"), [("duration", "min"), ("duration (min)", None)])
def test_minutes_before_a_colon(read, header, unit):
    instance = read(f"job,{header},due\nA,135:00,9\nB,7:30,9\n", unit=unit)
    assert instance.durations.tolist() == [135, 7.5]


@pytest.mark.parametrize(("form", "minutes"), [("h:mm", 90), ("m:ss", 1.5)])
def test_a_colon_among_minutes_is_asked_about(read, form, minutes):
    text = "job,duration,due\nA,1:30,9\n"
    with refused("'1:30'", "--clock-times h:mm or m:ss"):
        read(text, unit="min")
    assert read(text, unit="min", clock_times=form).durations.tolist() == [minutes]


@pytest.mark.parametrize(
    ("quantity", "rate", "cell"),
    [
        ("qty_kg", "rate_kg_hr", 500),
        ("qty_t", "speed_kgph", 500_000),
        ("Quantities", "units_hr", 500),
        ("qty", "cycle_sec_pc", 7.2),
    ],
)
def test_a_rate_with_no_slash(read, quantity, rate, cell):
    instance = read(
        f"order,item,{quantity},due\nA,X,1000,9\n", f"item,{rate}\nX,{cell}\n", unit="h"
    )
    # 1000 at 500 an hour, 1000 t at 500,000 kg/h and 1000 times 7.2 s all take 2 hours.
    assert instance.durations.tolist() == pytest.approx([2])


def test_a_rate_with_its_unit_beside_it(read):
    orders = "job,item,Length (m),due\nA,X,600,9\nB,Y,600,9\n"
    instance = read(orders, "item,speed,unit\nX,10,m/min\nY,0.3,km/h\n", unit="h")
    # 600 m take 60 minutes at 10 m/min, and 2 hours at 0.3 km/h.
    assert instance.durations.tolist() == pytest.approx([1, 2])


def test_a_quantity_with_no_rate_asks_for_what_is_missing(read):
    with refused("'qty'", "rate"):
        read("job,qty,due\nA,1,2\n")
