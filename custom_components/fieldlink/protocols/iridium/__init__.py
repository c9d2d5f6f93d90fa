"""The iRidium (Bus77) protocol as the vendor's code speaks it, revisions B to D.

A `client` talks to one device, and the `bus` matches its requests with their replies.
The `link` encrypts each *message* and makes a *packet* of it, which a `carrier` sends
whole or as CAN frames. `messages`, `replies` and `values` are the codec.
"""
