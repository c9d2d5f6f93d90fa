blueprint:
  name: <<Warn of a silent or flat logger || Предупредить о молчании или разряде УСПД>>
  description: >-
    <<Also serves radio meters. ||
    Подходит и для радиосчётчиков.>>
  domain: automation
  input:
    sensors:
      name: <<Overdue and Battery entities || Объекты «Опоздание» и «Батарея»>>
      selector:
        entity:
          multiple: true
          filter:
            - {integration: fieldlink, domain: binary_sensor, device_class: problem}
            - {integration: fieldlink, domain: binary_sensor, device_class: battery}
    notify:
      name: <<Notify with || Как уведомлять>>
      description: >-
        <<The variable message holds the text. ||
        Текст — в переменной message.>>
      default:
        - action: persistent_notification.create
          data:
            message: "{{ message }}"
      selector:
        action:

mode: queued
max: 1000
triggers:
  - trigger: state
    entity_id: !input sensors
    from: "off"
    to: "on"
variables:
  # A notification is Markdown, and a name has to stay text.
  message: >-
    <<Needs attention || Требует внимания>>:
    {{ trigger.to_state.name | regex_replace('[][<>*_`~|\\\\]|://', ' ') }}
actions: !input notify
