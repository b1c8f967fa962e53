"""The reader of planners' tables. `assembly` makes an instance in six steps, a folder for each:

1. `sheets` reads a text file or a workbook as cells.
2. `detect` finds the tables among those cells, their kinds, and the role of each column.
3. `values` reads cells as numbers, lengths of time and dates. `formats/dates.py` parses a date.
4. `plant` finds which machine is planned, its speed, its downtime and its working hours.
5. `orders` reads the orders table as jobs. `orders/points_in_time.py` reads the due dates.
6. `setups` reads the changeover tables as setup times between those jobs.

All steps use `words`, which knows what a header or a note says. Afterwards `formats/review`
accounts for every column, checks that the numbers are plausible, and reads a few orders back.

A table's kind says what it lists, such as orders or changeovers. A column's role says what it
holds, such as the due date. A variable named `at` is an index, most often that of a column.

No step stops at a bad cell. Each writes to the `ProblemLog`, so that all is reported at once. The
log takes problems, which the user must correct, questions, which a read option answers, and
warnings. Both the dashboard and the command line show them, so they name no flag or control.
"""
