blueprint:
  name: Open a door for listed cards / Открыть дверь по списку карт
  description: >-
    Pulses a UMKa200's output for a listed card. /
    Включает выход UMKa200 на время, если карта есть в списке.
  domain: automation
  input:
    reader:
      name: Card entity / Объект «Карта»
      selector:
        entity:
          filter: {integration: fieldlink, domain: event}
    cards:
      name: Cards / Карты
      description: >-
        Tag ids, such as 75-00-85-37-37. /
        Идентификаторы меток, например 75-00-85-37-37.
      selector:
        text: {multiple: true}
    duration:
      name: Open for / Время открытия
      default: 3
      selector:
        number: {min: 0.5, max: 60, step: 0.5, unit_of_measurement: s}
    other_card:
      name: For any other card / Для любой другой карты
      description: >-
        The variable tag_id holds its id. / Её идентификатор — в переменной tag_id.
      default: []
      selector:
        action:

# A slow action for a stranger's card must not make the next card wait.
mode: parallel
triggers:
  - trigger: event.received
    target:
      entity_id: !input reader
    options:
      event_type: [scanned]
variables:
  cards: !input cards
  tag_id: "{{ trigger.to_state.attributes.tag_id }}"
actions:
  - if: >-
      {{ tag_id | replace('-', '') in
         cards | map('upper') | map('regex_replace', '[\\s:-]', '') | list }}
    then:
      - action: fieldlink.umka200_pulse_output
        data:
          device_id: "{{ device_id(trigger.entity_id) }}"
          duration: !input duration
    else: !input other_card
