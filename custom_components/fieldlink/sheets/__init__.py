"""Rows from and to CSV and XLSX. Nothing here knows of people or meters.

    cells     what a cell's text can be, and how text is kept from becoming a formula
    files     writes rows, and `download` offers them behind a link
    columns   the columns that a kind of sheet has, and which row is its header
    workbook  the worksheets of an XLSX file
    table     the rows below a header, and what is wrong with them
    reading   from a file to its tables
    values    numbers, yes and no, and lists of names
    days      dates, in the order of day and month that their column has

- A *layout* is a kind of sheet. A *table* is one worksheet, read by a layout.
- A cell is *spoilt* if the spreadsheet program has lost what was typed in it.
"""
