"""Reviews what the table reader has done, so that a file is read either rightly or visibly not.

Nothing here changes the instance. `column_accounts` says what became of every column,
`plausibility` doubts numbers that are out of scale, `slips` finds likely typing errors, and
`read_back` describes a few orders.
"""
