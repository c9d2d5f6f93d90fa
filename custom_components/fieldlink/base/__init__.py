"""What every family is built from. Each folder uses only those above it.

    runtime/   background jobs, errors, repairs, stored state, and the output driver
    entities/  descriptions, devices with their values and events, alarms, throttling
    entry/     an entry's life: its coordinator, settings, line, retries, replacement
    forms/     the fields and steps that flows share

`family` says what a family gives the integration.

- An *entry* is a config entry. Its *coordinator* builds its *parts* and joins them.
- A *device* holds values and events under *keys*, and each entity shows one key.
- A *job* is background work under the supervisor. Its failure stops no other job.
- A *pulse* is an "on" whose "off" is stored first, and sent until it is confirmed.
- An output's *owner* is its door, which finds it on the *switchboard*.
- An *alarm* has a kind and a *source*, which is the input or part that it is about.
"""
