"""People and meters from and to spreadsheets.

`sheets` reads the file. This turns its rows into what the services of doors and meters
take, and those apply the same rules as for a form. Each line uses only those above it.

    layouts      the columns of both sheets
    cards        the cards in a cell, in the notation that their column has
    matching     the person that a row is about
    people       a sheet of people
    devices      the loggers and wired meters that a sheet of meters names
    meter_rows   a meter as the cells of a row, and back
    known_meters the meters that are set up, and the names that they go by
    meters       a sheet of meters
    samples      a sample of each sheet
    service      everything that can be asked
    flow         the steps of the config flow
    actions      the actions

An import first tries every row, and changes something only if none has an error. A
cell that says what an export would is not read, so an export always comes back whole.
"""
