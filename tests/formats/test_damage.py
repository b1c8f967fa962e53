"""Files that a fuzzer made, and that once raised something other than an InputError."""

ORDERS = "job,family,duration,due\nA,Dark Red,1.5,4\nB,Blue,2,12\n"


def test_labels_below_that_lie_right_of_the_header(read):
    matrix = "from/to,Dar| Red,Blue\nDark Red,0,1.5\nBlue,4,0\n\n,,From,\n,,Dark Red,Blue\n"
    instance = read(ORDERS, matrix + "To,Dark Red,0,4\n,Blue,1.5,0\n")
    assert instance.setups.tolist() == [[0, 1.5], [4, 0]]
