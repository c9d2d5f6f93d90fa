"""Meters as plain values and rules, with no Home Assistant and no I/O.

meter, counting, clocks, jumps, usual   a meter, and what its counts mean
entries, settings, first_format         what the user has said, and what holds
configured, anchors, prices             a meter together with its settings
changes, listed, typed                  from what the user asks to new entries
statement                               a report's rows and totals
"""
