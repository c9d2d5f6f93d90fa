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

mode: restart
triggers:
  - trigger: state
    entity_id: !input temperature
    not_from: [unavailable, unknown]
    not_to: [unavailable, unknown]
variables:
  fan: !input fan
  start: !input start
  full: !input full
  lowest: !input lowest
  speed: >-
    {% set degrees = trigger.to_state.state | float(0) if trigger.to_state else 0 %}
    {% set share = (degrees - start) / [full - start, 0.1] | max %}
    {% if degrees < start - (1 if is_state(fan, 'on') else 0) %} 0
    {% else %} {{ ((lowest + (100 - lowest) * [0, share, 1] | median) / 5) | round | int * 5 }}
    {% endif %}
conditions:
  - "{{ trigger.from_state is not none and trigger.to_state is not none }}"
  - "{{ has_value(fan) and speed != state_attr(fan, 'percentage') }}"
actions:
  - action: fan.set_percentage
    target:
      entity_id: !input fan
    data:
      percentage: "{{ speed }}"
