"""The iRidium (Bus77) protocol as the vendor's code speaks it, revisions B to D."""
