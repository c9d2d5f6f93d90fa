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
    # Only an Active alarm sensor has this feature. With `integration`, the editor would
    # find nothing in an area, and for an Alarm entity it could list no kinds.
    entity:
      domain: sensor
      device_class: enum
      supported_features: [cover.CoverEntityFeature.OPEN]
  fields:
    alarms:
      # The editor offers the options of the target's Active alarm sensors.
      context:
        filter_target: target
      selector:
        state:
          multiple: true
          hide_states: [unavailable, unknown, none]
alarm_cleared: *alarm
alarm_active: *alarm

warning_active:
  target:
    entity:
      - {integration: fieldlink, domain: binary_sensor, device_class: [problem, battery]}
      - {integration: fieldlink, domain: sensor, device_class: [water, gas, energy]}
night_flow:
  target:
    entity: {integration: fieldlink, domain: sensor, device_class: water}
  fields:
    first_hour:
      default: 1
      selector:
        number: {min: 0, max: 12, unit_of_measurement: h}
    hours:
      default: 4
      selector:
        number: {min: 2, max: 12, unit_of_measurement: h}
    litres:
      default: 5
      selector:
        number: {min: 1, max: 100000, mode: box, unit_of_measurement: L}
    statistic_id:
      selector:
        statistic:
    check_at:
      default: "10:00:00"
      selector:
        time:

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
