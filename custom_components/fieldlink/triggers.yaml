card_scanned: &card
  target:
    entity:
      integration: fieldlink
      domain: event
      device_class: [fieldlink__card, fieldlink__access]
  fields:
    cards:
      example: 75-00-85-37-37
      selector:
        text:
          multiple: true
card_removed: *card

alarm_raised: &alarm
  target:
    entity:
      integration: fieldlink
      domain: event
      device_class: fieldlink__alarm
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

access_granted:
  target: &door
    entity:
      integration: fieldlink
      domain: event
      device_class: fieldlink__access
  fields:
    reasons:
      selector:
        select:
          multiple: true
          mode: list
          translation_key: access_reason
          options:
            - card
            - exit_button
            - remote
access_denied:
  target: *door
  fields:
    reasons:
      selector:
        select:
          multiple: true
          mode: dropdown
          translation_key: access_reason
          options:
            - unknown_card
            - withdrawn_card
            - locked_down
            - suspended
            - expired
            - not_yet_valid
            - another_door
            - outside_schedule
            - schedule_unavailable
            - output_failed
