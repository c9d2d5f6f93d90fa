name: Report from real hardware
description: Whether it works or not. No real device has been tried yet, so every report helps.
body:
  - type: dropdown
    id: family
    attributes:
      label: Family
      options: [UMKa200, Terminal controller, TELEOFIS RTU, iRidium, Pulsar]
    validations:
      required: true
  - type: input
    id: versions
    attributes:
      label: Model, firmware, adapter or gateway, and the versions of Fieldlink and Home Assistant
    validations:
      required: true
  - type: textarea
    id: what
    attributes:
      label: What did you do, what did you expect, and what happened?
    validations:
      required: true
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Right after it happened, choose "Download diagnostics" in the entry's menu and attach the
        file. It holds the last frames and no keys or PINs. Do not attach a debug log of serialx.
  - type: textarea
    id: guesses
    attributes:
      label: What would settle our guesses
      description: |
        - UMKa200: hold a card on the reader for ten seconds. How many scans, and what number is printed on it?
        - Terminal controller: a thermometer's reading beside a probe's, and which output Relay 1 moves.
        - TELEOFIS RTU: the logger's local time and a dial's reading at a call.
        - iRidium: what each device is, and which of its entities are missing or of the wrong kind.
        - Pulsar: the meter's model, and its dial at two messages. The diagnostics hold their bodies.
