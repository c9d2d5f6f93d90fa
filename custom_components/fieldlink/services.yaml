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
