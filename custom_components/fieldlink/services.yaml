install_blueprints:
  fields: {}

umka200_pulse_output:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: UMKa200
    duration:
      default: 3
      selector:
        number:
          min: 0.1
          max: 3600
          step: 0.1
          mode: box
          unit_of_measurement: s
          translation_key: time

umka200_send_tag_command:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: UMKa200
            - integration: fieldlink
              model: UMKa100
    command:
      required: true
      example: EXIT
      selector:
        text:
    dev_eui:
      example: '0000000012020061'
      selector:
        text:
    timeout:
      default: 30
      selector:
        number:
          min: 1
          max: 3600
          step: 1
          mode: box
          unit_of_measurement: s
          translation_key: time
    at_once:
      default: false
      selector:
        boolean:

umka200_set_address:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: UMKa200
    address:
      required: true
      selector:
        number:
          min: 1
          max: 255
          step: 1
          mode: box

umka200_set_speed:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: UMKa200
    baudrate:
      required: true
      selector:
        select:
          options:
            - '9600'
            - '19200'
            - '115200'

umka200_get_lls:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: UMKa200

umka200_set_lls:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: UMKa200
    slot:
      default: main
      selector:
        select:
          options:
            - main
            - extra_1
            - extra_2
            - extra_3
          translation_key: lls_slot
    address:
      selector:
        number:
          min: 0
          max: 255
          step: 1
          mode: box
    source:
      selector:
        select:
          options:
            - 'off'
            - rfid_125
            - umka100
            - ibutton
            - rfid_1356
          translation_key: lls_source
    format:
      selector:
        select:
          options:
            - short
            - full
          translation_key: lls_format

umka200_get_lora_keys:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: UMKa200

rtu_set_schedule:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: RTU
    period:
      required: true
      selector:
        select:
          options:
            - hourly
            - daily
            - weekly
            - monthly
            - 'off'
          translation_key: rtu_period
    time:
      selector:
        time:
    days:
      example: 1, 15
      selector:
        text:
    every:
      selector:
        select:
          options:
            - '5'
            - '10'
            - '15'
            - '20'
            - '30'
    on_battery:
      default: false
      selector:
        boolean:
    confirm:
      default: false
      selector:
        boolean:
rtu_set_input_type:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: RTU
    input:
      required: true
      selector:
        number:
          min: 1
          max: 13
          step: 1
          mode: box
    type:
      required: true
      selector:
        select:
          options:
            - counter
            - signal
            - leak
            - temperature
            - tamper
            - 'off'
            - ds18b20
            - hour_meter
            - fast_counter
            - current_loop
            - gas_meter
            - co2
          translation_key: rtu_input_type
rtu_set_thresholds:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: RTU
    input:
      required: true
      selector:
        number:
          min: 1
          max: 4
          step: 1
          mode: box
    low:
      selector:
        number:
          min: 0
          max: 4294967295
          step: 1
          mode: box
    high:
      selector:
        number:
          min: 0
          max: 4294967295
          step: 1
          mode: box
    enabled:
      default: true
      selector:
        boolean:

rtu_request_archive:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: RTU
    start:
      required: true
      selector:
        datetime:
    end:
      selector:
        datetime:

rtu_read_parameter:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: RTU
    parameter:
      required: true
      example: time_zone
      selector:
        text:
    wait:
      selector:
        number:
          min: 0
          max: 3600
          step: 1
          mode: box
          unit_of_measurement: s
          translation_key: time

rtu_write_parameter:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: RTU
    parameter:
      required: true
      example: time_zone
      selector:
        text:
    value:
      required: true
      example: '3'
      selector:
        text:
    confirm:
      default: false
      selector:
        boolean:

rtu_set_serial_mode:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: RTU
    enabled:
      default: true
      selector:
        boolean:
    baudrate:
      default: 9600
      selector:
        number:
          min: 600
          max: 115200
          step: 1
          mode: box
    data_bits:
      default: 8
      selector:
        number:
          min: 8
          max: 9
          step: 1
          mode: box
    parity:
      default: none
      selector:
        select:
          options:
            - none
            - even
            - odd
          translation_key: parity
    stop_bits:
      default: '1'
      selector:
        select:
          options:
            - '0.5'
            - '1'
            - '1.5'
            - '2'
    gather_ms:
      default: 100
      selector:
        number:
          min: 1
          max: 65535
          step: 1
          mode: box
          unit_of_measurement: ms
          translation_key: time
    packet_size:
      default: 1000
      selector:
        number:
          min: 1
          max: 1024
          step: 1
          mode: box

rtu_send_serial:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: RTU
    data:
      required: true
      example: 01 03 00 00
      selector:
        text:
    timeout:
      default: 5
      selector:
        number:
          min: 0.005
          max: 60
          step: any
          mode: box
          unit_of_measurement: s
          translation_key: time
    numbered:
      default: true
      selector:
        boolean:
    wait:
      selector:
        number:
          min: 0
          max: 3600
          step: 1
          mode: box
          unit_of_measurement: s
          translation_key: time

rtu_cancel_commands:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model: RTU

terminal_set_outputs:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Terminal
    outputs:
      required: true
      example: '{"relay_1": true, "fan_2": 40}'
      selector:
        object:

terminal_read_log:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Terminal
    count:
      selector:
        number:
          min: 1
          max: 1000
          step: 1
          mode: box
    start:
      selector:
        datetime:
    end:
      selector:
        datetime:

terminal_send_rs232:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Terminal
    data:
      required: true
      example: 41 54 0D
      selector:
        text:

terminal_receive_rs232:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Terminal
    timeout:
      default: 1
      selector:
        number:
          min: 0
          max: 60
          step: 0.1
          mode: box
          unit_of_measurement: s
          translation_key: time

terminal_authenticate:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Terminal

terminal_end_session:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Terminal

terminal_get_timeouts:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Terminal

terminal_set_timeouts:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Terminal
    timeout:
      required: true
      selector:
        number:
          min: 0
          max: 65535
          step: 1
          mode: box
    wait:
      required: true
      selector:
        number:
          min: 0
          max: 65535
          step: 1
          mode: box

terminal_create_secret:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Terminal
    confirm:
      default: false
      selector:
        boolean:

iridium_get_channel:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77
    channel:
      required: true
      example: '104'
      selector:
        text:

iridium_set_channel:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77
    channel:
      required: true
      example: '104'
      selector:
        text:
    value:
      selector:
        text:

iridium_get_tag:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77
    tag:
      required: true
      example: '101'
      selector:
        text:

iridium_set_tag:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77
    tag:
      required: true
      example: '101'
      selector:
        text:
    value:
      selector:
        text:

iridium_get_variable:
  fields:
    config_entry_id:
      required: true
      selector:
        config_entry:
          integration: fieldlink
    variable:
      required: true
      selector:
        number:
          min: 1
          max: 65535
          step: 1
          mode: box

iridium_set_variable:
  fields:
    config_entry_id:
      required: true
      selector:
        config_entry:
          integration: fieldlink
    variable:
      required: true
      selector:
        number:
          min: 1
          max: 65535
          step: 1
          mode: box
    value:
      selector:
        text:
    type:
      selector:
        select:
          options:
            - none
            - bool
            - s8
            - u8
            - s16
            - u16
            - s32
            - u32
            - f32
            - s64
            - u64
            - f64
            - string
            - time
            - bytes

iridium_set_system_channel:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77
    channel:
      required: true
      example: '104'
      selector:
        text:
    value:
      selector:
        text:
    confirm:
      default: false
      selector:
        boolean:

iridium_link_tag:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77
    tag:
      required: true
      example: '101'
      selector:
        text:
    variable:
      required: true
      selector:
        number:
          min: 0
          max: 65535
          step: 1
          mode: box
    owner:
      default: true
      selector:
        boolean:

iridium_link_channel:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77
    channel:
      required: true
      example: '104'
      selector:
        text:
    variables:
      required: true
      example: 300, 301
      selector:
        text:

iridium_set_address:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77
            - integration: fieldlink
              model: Bus77
    address:
      required: true
      selector:
        number:
          min: 1
          max: 253
          step: 1
          mode: box
    hardware_id:
      selector:
        text:

iridium_get_smart_api:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77

iridium_write_stream:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Bus77
    name:
      required: true
      selector:
        text:
    data:
      required: true
      selector:
        text:
    confirm:
      default: false
      selector:
        boolean:

pulsar_get_messages:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: fieldlink
              model_id: Pulsar IoT
    start:
      selector:
        datetime:
    end:
      selector:
        datetime:
pulse:
  target:
    entity:
      integration: fieldlink
      domain: switch
  fields:
    duration:
      default: 3
      selector:
        number:
          min: 0.1
          max: 3600
          step: 0.1
          mode: box
          unit_of_measurement: s
          translation_key: time
meter_replace:
  target:
    entity:
      integration: fieldlink
      domain: sensor
  fields:
    at:
      required: true
      selector:
        datetime:
    first_reading:
      required: true
      selector:
        text:
    final_reading:
      selector:
        text:
    weight:
      selector:
        text:
    serial:
      selector:
        text:
    transmitter:
      selector:
        text:
    confirm:
      default: false
      selector:
        boolean:
meter_add_reading:
  target:
    entity:
      integration: fieldlink
      domain: sensor
  fields:
    reading:
      required: true
      selector:
        text:
    at:
      selector:
        datetime:
    confirm:
      default: false
      selector:
        boolean:
meter_set_price:
  target:
    entity:
      integration: fieldlink
      domain: sensor
  fields:
    price:
      required: true
      selector:
        text:
    since:
      selector:
        date:
    price_2:
      selector:
        text:
    hours_2:
      selector:
        text:
    price_3:
      selector:
        text:
    hours_3:
      selector:
        text:
meter_correct:
  target:
    entity:
      integration: fieldlink
      domain: sensor
  fields:
    start:
      required: true
      selector:
        datetime:
    end:
      required: true
      selector:
        datetime:
    amount:
      selector:
        text:
meter_report:
  target:
    entity:
      integration: fieldlink
      domain: sensor
  fields:
    start:
      required: true
      selector:
        datetime:
    end:
      selector:
        datetime:
    close:
      default: false
      selector:
        boolean:
person_set:
  fields:
    name:
      required: true
      example: Sample Resident
      selector:
        text:
    person_id:
      selector:
        text:
    cards:
      example: '["087,31775"]'
      selector:
        text:
          multiple: true
    groups:
      selector:
        text:
          multiple: true
    doors:
      selector:
        entity:
          multiple: true
          filter:
            integration: fieldlink
            domain: lock
    schedule:
      selector:
        entity:
          filter:
            domain: schedule
    valid_from:
      selector:
        date:
    valid_until:
      selector:
        date:
    suspended:
      selector:
        boolean:
    note:
      selector:
        text:
          multiline: true
    shown:
      selector:
        boolean:
person_remove:
  fields:
    name:
      example: Sample Resident
      selector:
        text:
    person_id:
      selector:
        text:
group_set:
  fields:
    name:
      required: true
      example: Residents
      selector:
        text:
    doors:
      selector:
        entity:
          multiple: true
          filter:
            integration: fieldlink
            domain: lock
    schedule:
      selector:
        entity:
          filter:
            domain: schedule
group_remove:
  fields:
    name:
      required: true
      example: Residents
      selector:
        text:
door_unlock:
  target:
    entity:
      integration: fieldlink
      domain: lock
  fields:
    duration:
      required: true
      example: 600
      selector:
        duration:
access_log:
  fields:
    start:
      selector:
        datetime:
    end:
      selector:
        datetime:
    doors:
      selector:
        entity:
          multiple: true
          filter:
            integration: fieldlink
            domain: lock
    person:
      selector:
        text:
    card:
      example: "087,31775"
      selector:
        text:
    reasons:
      selector:
        select:
          multiple: true
          mode: dropdown
          translation_key: access_reason
          options:
            - card
            - exit_button
            - remote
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
            - locked
            - mode_normal
            - mode_kept_unlocked
            - mode_locked_down
            - schedule_began
            - schedule_ended
            - door_forced
            - door_held_open
            - alarm_cleared
            - door_added
            - door_changed
            - door_removed
            - disabled
            - enabled
            - person_added
            - person_changed
            - person_suspended
            - person_resumed
            - person_removed
            - card_given
            - card_withdrawn
            - group_changed
            - group_removed
            - enrolment
            - not_allowed
            - flood
    limit:
      selector:
        number:
          min: 1
          max: 10000
          mode: box
import_people:
  fields:
    path:
      required: true
      example: /media/people.xlsx
      selector:
        text:
    dry_run:
      default: false
      selector:
        boolean:
    add_groups:
      default: false
      selector:
        boolean:
import_meters:
  fields:
    path:
      required: true
      example: /media/meters.xlsx
      selector:
        text:
    dry_run:
      default: false
      selector:
        boolean:
export_people:
  fields: {}
export_meters:
  fields: {}
check_alarms:
  target:
    entity:
      integration: fieldlink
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
            - door_forced
            - tamper
            - mains
            - power
            - temperature
            - fan
            - door_held_open
            - continuous_flow
            - signal
            - threshold
            - current
            - analog
            - reverse_flow
            - magnet
            - line_fault
            - probe_fault
            - meter_fault
            - gas_meter
            - pulse_rate
            - no_flow
            - battery
check_warnings:
  target:
    entity:
      integration: fieldlink
  fields: {}
check_night_flow:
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
