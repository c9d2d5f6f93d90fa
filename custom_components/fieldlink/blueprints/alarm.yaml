blueprint:
  name: <<Notify of an alarm || Уведомить о тревоге>>
  description: >-
    <<For loggers and terminal controllers. ||
    Для УСПД и терминальных контроллеров.>>
  domain: automation
  input:
    sources:
      name: <<Alarm entities || Объекты «Тревога»>>
      selector:
        entity:
          multiple: true
          filter: {integration: fieldlink, domain: event}
    alarms:
      name: <<Alarms || Тревоги>>
      default: [leak, tamper, temperature, fan]
      selector:
        select:
          multiple: true
          options:
            - {value: leak, label: <<Leak || Протечка>>}
            - {value: tamper, label: <<Tamper || Вскрытие>>}
            - {value: temperature, label: <<Temperature || Температура>>}
            - {value: fan, label: <<Fan || Вентилятор>>}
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
max: 100
triggers:
  - trigger: event.received
    target:
      entity_id: !input sources
    options:
      event_type: [raised]
variables:
  alarms: !input alarms
  alarm: "{{ trigger.to_state.attributes.alarm }}"
  words:
    leak: <<Leak || Протечка>>
    tamper: <<Tamper || Вскрытие>>
    temperature: <<Temperature || Температура>>
    fan: <<Fan || Вентилятор>>
  # A notification is Markdown, and a name has to stay text.
  message: >-
    {{ words.get(alarm, alarm) }}:
    {{ device_name(trigger.entity_id) | regex_replace('[][<>*_`~|\\\\]|://', ' ') }},
    {{ trigger.to_state.attributes.source }}
conditions: "{{ alarm in alarms }}"
actions: !input notify
