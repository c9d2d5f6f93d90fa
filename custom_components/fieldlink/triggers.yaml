.target: &target
  entity:
    integration: fieldlink
    domain: event

card_scanned: &card
  target: *target
  fields:
    cards:
      example: 75-00-85-37-37
      selector:
        text:
          multiple: true
card_removed: *card

alarm_raised: &alarm
  target: *target
  fields:
    alarms:
      selector:
        select:
          multiple: true
          mode: dropdown
          sort: true
          translation_key: alarm
          options:
            - leak
            - tamper
            - magnet
            - signal
            - line_fault
            - pulse_rate
            - gas_meter
            - threshold
            - current
            - temperature
            - probe_fault
            - fan
            - analog
            - mains
            - battery
            - power
            - continuous_flow
            - no_flow
            - reverse_flow
            - meter_fault
            - door_forced
            - door_held_open
alarm_cleared: *alarm

access_granted: &access
  target: *target
access_denied: *access
