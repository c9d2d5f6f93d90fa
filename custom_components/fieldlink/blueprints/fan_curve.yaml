blueprint:
  name: <<Fan curve || Вентилятор по температуре>>
  description: >-
    <<Sets a fan's speed from a temperature, in steps of 5 %. ||
    Задаёт скорость вентилятора по температуре с шагом 5 %.>>
  domain: automation
  input:
    temperature:
      name: <<Temperature || Температура>>
      selector:
        entity:
          filter: {domain: sensor, device_class: temperature}
    fan:
      name: <<Fan || Вентилятор>>
      selector:
        entity:
          filter: {domain: fan}
    start:
      name: <<Start at || Включать при>>
      description: >-
        <<It stops one degree lower. ||
        Выключается на градус ниже.>>
      default: 30
      selector:
        number: {min: -20, max: 250, unit_of_measurement: °}
    full:
      name: <<Full speed at || Полная скорость при>>
      default: 50
      selector:
        number: {min: -20, max: 250, unit_of_measurement: °}
    lowest:
      name: <<Lowest speed || Наименьшая скорость>>
      default: 20
      selector:
        number: {min: 5, max: 100, step: 5, unit_of_measurement: "%"}
    safe_speed:
      name: <<Speed without a temperature || Скорость, когда температура неизвестна>>
      description: >-
        <<For a probe that is unplugged or has failed. ||
        Если датчик отключён или неисправен.>>
      default: 100
      selector:
        number: {min: 0, max: 100, step: 5, unit_of_measurement: "%"}

mode: restart
triggers:
  - trigger: state
    entity_id: !input temperature
    to: ~
  # The controller is back, or has started again with its outputs off.
  - trigger: state
    entity_id: !input fan
    from: [unavailable, unknown]
  - trigger: state
    entity_id: !input fan
    to: "off"
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded
  # The automation is turned on again.
  - trigger: template
    value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"
variables:
  temperature: !input temperature
  fan: !input fan
  start: !input start
  full: !input full
  lowest: !input lowest
  safe_speed: !input safe_speed
  degrees: "{{ states(temperature) | float(none) }}"
  speed: >-
    {% if degrees is none %} {{ safe_speed | int }}
    {% elif degrees < start - (1 if is_state(fan, 'on') else 0) %} 0
    {% else %}
      {% set share = (degrees - start) / [full - start, 0.1] | max %}
      {{ ((lowest + (100 - lowest) * [0, share, 1] | median) / 5) | round | int * 5 }}
    {% endif %}
conditions: >-
  {{ has_value(fan) and speed != state_attr(fan, 'percentage') }}
actions:
  # A probe that has just been powered needs a moment for its first value.
  - delay: "{{ 4 if degrees is none else 0 }}"
  - condition: template
    value_template: "{{ has_value(fan) and (degrees is not none or not states(temperature) | is_number) }}"
  - action: fan.set_percentage
    target:
      entity_id: !input fan
    data:
      percentage: "{{ speed }}"
