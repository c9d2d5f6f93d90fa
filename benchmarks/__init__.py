"""Speed and memory, measured against paced simulators."""
