"""Files that a fuzzer made, and that once raised something other than an InputError."""

import pytest

import solver

ORDERS = "job,family,duration,due\nA,Red,1.5,4\nB,Blue,2,12\n"


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        (
            (
                ORDERS,
                "from/to,Da| Red,Blue\nRed,0,1\nBlue,4,0\n\n,,From,\n,,Red,Blue\nTo,Red,0,4\n",
            ),
            {},
            r"2\.csv",
        ),
    ],
)
def test_a_message(read, files, options, message):
    with pytest.raises(solver.InputError, match=message):
        read(*files, **options)
