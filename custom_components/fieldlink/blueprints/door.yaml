blueprint:
  name: <<Open a door for listed cards || Открыть дверь по списку карт>>
  description: >-
    <<Pulses a UMKa200's output for a listed card. ||
    Включает выход УМКа200 на время, если карта есть в списке.>>
  domain: automation
  input:
    reader:
      name: <<Card entity || Объект «Карта»>>
      selector:
        entity:
          filter: {integration: fieldlink, domain: event}
    cards:
      name: <<Cards || Карты>>
      description: >-
        <<Tag ids such as 75-00-85-37-37, or printed numbers such as 087,31775. ||
        Идентификаторы меток, например 75-00-85-37-37, или номера с карт, например 087,31775.>>
      selector:
        text: {multiple: true}
    duration:
      name: <<Open for || Время отпирания замка>>
      default: 3
      selector:
        number: {min: 0.5, max: 60, step: 0.5, unit_of_measurement: s}
    other_card:
      name: <<For any other card || Для любой другой карты>>
      description: >-
        <<The variable tag_id holds its id. ||
        Её идентификатор — в переменной tag_id.>>
      default: []
      selector:
        action:

# A slow action for a stranger's card must not make the next card wait.
mode: parallel
max: 200
triggers:
  - trigger: event.received
    target:
      entity_id: !input reader
    options:
      event_type: [scanned]
variables:
  cards: !input cards
  # Run by hand, it has no card, and opens nothing.
  tag_id: "{{ trigger.to_state.attributes.tag_id if trigger.to_state is defined else '' }}"
  is_listed: >-
    {% set card = trigger.to_state.attributes if tag_id else {} %}
    {% set typed = cards | map('string') | map('upper') | map('trim') | list %}
    {% set found = namespace(any=false) %}
    {% for text in typed if tag_id %}
      {% set pair = text | regex_findall('^(?:\\d{10}\\s+)?(\\d{1,3})\\s*[,:.;/\\s]\\s*(\\d{1,5})$') %}
      {% if text | regex_replace('0X|[\\s:,-]', '') == card.tag_id | replace('-', '') and not pair
         or card.decimal is defined and (
           pair and '%03d:%05d' % (pair[0][0] | int, pair[0][1] | int) == card.wiegand26
           or text is match('\\d{5,10}$') and text | int in (card.decimal, card.decimal % 2 ** 24)) %}
        {% set found.any = true %}
      {% endif %}
    {% endfor %}
    {{ found.any }}
# Strangers' cards may use half of the runs, so that a listed card always has one.
conditions: "{{ is_listed or this.attributes.current < 100 }}"
actions:
  - condition: "{{ tag_id != '' }}"
  - if: "{{ is_listed }}"
    then:
      - action: fieldlink.umka200_pulse_output
        data:
          device_id: "{{ device_id(trigger.entity_id) }}"
          duration: !input duration
    else: !input other_card
