import bisect
import pickle
import random
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from solver import Calendar, Instance, evaluate
from solver.model import calendar, shifts
from tests.messages import refused

HOUR = timedelta(hours=1)
MINUTE = timedelta(minutes=1)
BERLIN = ZoneInfo("Europe/Berlin")
MONDAY = datetime(2027, 3, 15)


def hours_of(words):
    return [[(a / 3600, b / 3600) for a, b in day] for day in shifts.parse(words)]


@pytest.mark.parametrize(
    ("words", "week"),
    [
        ("Mon-Fri 06:00-14:00", [[(6, 14)]] * 5 + [[]] * 2),
        ("monday to friday 6am–2:30 pm", [[(6, 14.5)]] * 5 + [[]] * 2),
        ("22:00-06:00", [[(22, 30)]] * 7),
        ("daily 0600-2400", [[(6, 24)]] * 7),
        ("Sat-Mon 6-6", [[(6, 30)], [], [], [], [], [(6, 30)], [(6, 30)]]),
        ("Mon,Wed 6-10, 11-14; Sun 8.30-12", [*[[(6, 10), (11, 14)], []] * 2, [], [], [(8.5, 12)]]),
    ],
)
def test_shifts_in_words(words, week):
    assert hours_of(words) == week


@pytest.mark.parametrize(
    ("words", "facts"),
    [
        ("Mon-Fri", ["'Mon-Fri'", "hours"]),
        ("Mon 6-14; Tue", ["hours"]),
        ("Mon-Fry 6-14", ["'fry'"]),
        ("Mon 6-25", ["'6-25'"]),
        ("Mon 6:70-14", ["'6:70-14'"]),
        ("Mon 1-5pm", ["'1-5pm'"]),
        ("Mon 06:00", ["'06:00'"]),
    ],
)
def test_unclear_shifts_are_refused(words, facts):
    with refused(*facts):
        Calendar(MONDAY, words)


@pytest.mark.parametrize("seed", range(30))
def test_against_counting_hour_by_hour(seed):
    rng = random.Random(seed)
    pattern = [(rng.randrange(7), rng.randrange(24), rng.randint(1, 24)) for _ in range(6)]
    words = "; ".join(f"{MONDAY + 24 * d * HOUR:%a} {h}-{(h + n) % 24}" for d, h, n in pattern)
    off = {(MONDAY + timedelta(rng.randrange(-7, 20))).date() for _ in range(5)}
    open_hours = sorted(
        {
            day + (hour + i) * HOUR
            for week in range(-2, 9)
            for weekday, hour, length in pattern
            if (day := MONDAY + timedelta(7 * week + weekday)).date() not in off
            for i in range(length)
        }
    )
    start = MONDAY + rng.randrange(168) * HOUR
    plant = Calendar(start, words, off)
    ahead = [hour for hour in open_hours if hour >= start]
    for moment in (start + rng.randrange(-150, 500) * HOUR for _ in range(20)):
        between = sum(min(start, moment) <= hour < max(start, moment) for hour in open_hours)
        assert calendar.seconds_until(plant, moment) == 3600 * between * (-1) ** (moment < start)
    for done, hour in enumerate(ahead[:100]):
        assert calendar.moment_after(plant, 3600 * done, ending=False) == hour
        assert calendar.moment_after(plant, 3600 * (done + 1), ending=True) == hour + HOUR
    stretches = calendar.working(plant, start, ahead[20] + HOUR)
    assert [a + i * HOUR for a, b in stretches for i in range((b - a) // HOUR)] == ahead[:21]


def test_a_night_shift_and_a_weekend_by_hand():
    nights = Calendar("2027-03-18 22:00", "Mon-Fri 22:00-06:00")  # a Thursday
    due = [date(2027, 3, 18), datetime(2027, 3, 21, 12), None]
    instance = Instance([8, 9, 1], due, own_setups=[0, 0.5, 0], unit="h", calendar=nights)
    schedule = evaluate(instance)
    # Thursday ends after 2 working hours and Sunday noon is after 16. The jobs end after 8 and
    # 8 + 0.5 + 9 = 17.5 hours.
    assert [slot.tardiness for slot in schedule.slots] == [8 - 2, 17.5 - 16, 0]
    assert [[f"{moment:%a %H:%M}" for moment in dates[:3]] for dates in schedule.dates] == [
        ["Thu 22:00", "Thu 22:00", "Fri 06:00"],
        ["Fri 22:00", "Fri 22:30", "Mon 23:30"],
        ["Mon 23:30", "Mon 23:30", "Tue 00:30"],
    ]
    assert [dates.due for dates in schedule.dates] == due


def test_the_last_day_of_all_is_a_due_date_like_any_other():
    instance = Instance([1], [date.max], unit="h", calendar=Calendar(MONDAY, "Mon 6-14"))
    assert evaluate(instance).dates[0].due == date.max


@pytest.mark.parametrize(
    ("changes", "facts"),
    [
        ({"unit": None}, ["unit", "None"]),
        ({"calendar": None}, ["calendar", "2027-03-15"]),
        ({"durations": [10**9]}, [9999]),  # the last year that has dates
    ],
)
def test_dates_need_a_calendar_a_unit_and_room(changes, facts):
    given = {"durations": [1], "due": [MONDAY], "unit": "h", "calendar": Calendar(MONDAY)}
    with refused(*facts):
        Instance(**given | changes)


CLOCK_CHANGES = [
    (None, "2027-03-28"),
    ("Europe/Berlin", "2027-03-28"),
    ("Europe/Berlin", "2027-10-31"),
    ("America/Santiago", "2027-04-04"),  # back, at midnight
    ("America/Santiago", "2027-09-05"),
    ("Australia/Lord_Howe", "2027-04-03"),  # by half an hour
]


@pytest.mark.parametrize("seed", range(30))
def test_downtime_and_clock_changes_against_counting_minute_by_minute(seed):
    rng = random.Random(seed)
    name, day = CLOCK_CHANGES[seed % len(CLOCK_CHANGES)]
    first = datetime.fromisoformat(day).replace(tzinfo=UTC) - 36 * HOUR
    real = [first + n * MINUTE for n in range(72 * 60)]
    shown = [moment.astimezone(ZoneInfo(name or "UTC")).replace(tzinfo=None) for moment in real]
    given = real if name and seed % 4 == 0 else shown
    opens = rng.randrange(24)
    length = rng.choice([24, rng.randint(12, 23)])
    stops = [(at := rng.randrange(3900), at + rng.randint(1, 400)) for _ in range(seed % 5)]
    start = rng.randrange(2000)
    plant = Calendar(
        given[start],
        f"{opens}-{(opens + length) % 24}",
        downtime=[(given[a], given[b]) for a, b in stops],
        timezone=name,
    )
    works = [
        n
        for n, moment in enumerate(shown)
        if (moment.hour - opens) % 24 < length and not any(a <= n < b for a, b in stops)
    ]

    def minute(moment):
        return next(n for n in range(bisect.bisect(shown, moment - 2 * HOUR), len(shown))
                    if (shown[n], shown[n].fold) == (moment, moment.fold))  # fmt: skip

    zero = bisect.bisect_left(works, start)
    for n in range(0, len(real), 5):
        assert calendar.seconds_until(plant, given[n]) == 60 * (bisect.bisect_left(works, n) - zero)
    edges = [at for at in range(len(works) - 1) if works[at + 1] - works[at] > 1]
    for at in {*range(0, len(works) - 1, 20), *edges, *(at + 1 for at in edges)}:
        assert minute(calendar.moment_after(plant, 60 * (at - zero), ending=False)) == works[at]
        ends = calendar.moment_after(plant, 60 * (at + 1 - zero), ending=True)
        assert minute(ends) == works[at] + 1
    stretches = calendar.working(plant, shown[0], shown[-1])
    found = [n for a, b in stretches for n in range(minute(a), minute(b))]
    assert found == [n for n in works if n < len(real) - 1]
    assert calendar.changed_calendar(plant) == pickle.loads(pickle.dumps(plant)) == plant


def test_a_zone_from_python_is_kept_and_the_night_of_the_change_is_an_hour_short():
    plant = Calendar(datetime(2027, 3, 27, 14, tzinfo=BERLIN))
    due = [datetime(2027, 3, 28, 12, tzinfo=UTC)]
    schedule = evaluate(Instance([24], due, unit="h", calendar=plant))
    # The clock skips an hour, so 24 h end at 15:00. The job is due at 12:00 UTC, which is 14:00.
    assert (plant.timezone, schedule.cost) == (BERLIN, 1)
    assert schedule.dates[0].finish == datetime(2027, 3, 28, 15)
    assert f"{schedule.dates[0].due:%H:%M}" == "14:00"


def test_a_job_in_the_hour_that_the_clock_repeats():
    plant = Calendar("2027-10-31 02:40", timezone=BERLIN)
    # After 20 of the job's 30 minutes, the clock goes back from 03:00 to 02:00.
    dates = evaluate(Instance([30], unit="min", calendar=plant)).dates[0]
    assert [f"{moment:%H:%M}" for moment in (dates.start, dates.finish)] == ["02:40", "02:10"]


def test_downtime_by_date_takes_in_both_days():
    plant = Calendar(MONDAY, downtime=[("2027-03-16", date(2027, 3, 17))])
    assert plant.downtime == ((datetime(2027, 3, 16), datetime(2027, 3, 18)),)
    assert plant != Calendar(MONDAY)


@pytest.mark.parametrize(
    ("keywords", "facts"),
    [
        ({"downtime": [("2027-03-16 10:00", "2027-03-16 09:00")]}, ["2027-03-16 10:00"]),
        ({"downtime": [("2027-03-16", "2027-03-15")]}, ["2027-03-16", "2027-03-15"]),
        ({"downtime": ("2027-03-16", "2027-03-17")}, ["pairs", "2027-03-16"]),
        ({"downtime": [(4, 8)]}, ["downtime", 4]),
        ({"timezone": "Chicgo"}, ["Chicgo", "America/Chicago"]),
        ({"timezone": "../etc"}, ["../etc"]),
    ],
)
def test_unclear_downtime_and_zones_are_refused(keywords, facts):
    with refused(*facts):
        Calendar(MONDAY, **keywords)
