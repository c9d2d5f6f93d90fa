blueprint:
  name: <<Notify of an alarm || Уведомить о тревоге>>
  description: >-
    <<For loggers, controllers, meters and doors. ||
    Для УСПД, контроллеров, счётчиков и дверей.>>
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
      default: [leak, tamper, temperature, fan, door_forced, door_held_open]
      selector:
        select:
          multiple: true
          options:
            - {value: fan, label: <<Fan fault || Неисправность вентилятора>>}
            - {value: leak, label: <<Leak || Протечка>>}
            - {value: tamper, label: <<Tamper || Вскрытие>>}
            - {value: temperature, label: <<Temperature || Температура>>}
            - {value: analog, label: <<Analog input || Аналоговый вход>>}
            - {value: battery, label: <<Battery low || Батарея разряжена>>}
            - {value: continuous_flow, label: <<Continuous flow || Непрерывный расход>>}
            - {value: current, label: <<Current loop || Токовая петля>>}
            - {value: door_forced, label: <<Door forced || Дверь взломана>>}
            - {value: door_held_open, label: <<Door held open || Дверь не закрыта>>}
            - {value: gas_meter, label: <<Gas meter error || Ошибка газового счётчика>>}
            - {value: line_fault, label: <<Wiring fault || Неисправность линии>>}
            - {value: magnet, label: <<Magnet || Магнит>>}
            - {value: mains, label: <<Mains || Сеть 220 В>>}
            - {value: meter_fault, label: <<Meter fault || Неисправность счётчика>>}
            - {value: no_flow, label: <<No flow || Нет расхода>>}
            - {value: power, label: <<Power lost || Пропало питание>>}
            - {value: probe_fault, label: <<Probe fault || Неисправность датчика>>}
            - {value: pulse_rate, label: <<Pulses too fast || Слишком частые импульсы>>}
            - {value: reverse_flow, label: <<Reverse flow || Обратный поток>>}
            - {value: signal, label: <<Signal input || Сигнальный вход>>}
            - {value: threshold, label: <<Threshold crossed || Выход за порог>>}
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
    fan: <<Fan fault || Неисправность вентилятора>>
    leak: <<Leak || Протечка>>
    tamper: <<Tamper || Вскрытие>>
    temperature: <<Temperature || Температура>>
    analog: <<Analog input || Аналоговый вход>>
    battery: <<Battery low || Батарея разряжена>>
    continuous_flow: <<Continuous flow || Непрерывный расход>>
    current: <<Current loop || Токовая петля>>
    door_forced: <<Door forced || Дверь взломана>>
    door_held_open: <<Door held open || Дверь не закрыта>>
    gas_meter: <<Gas meter error || Ошибка газового счётчика>>
    line_fault: <<Wiring fault || Неисправность линии>>
    magnet: <<Magnet || Магнит>>
    mains: <<Mains || Сеть 220 В>>
    meter_fault: <<Meter fault || Неисправность счётчика>>
    no_flow: <<No flow || Нет расхода>>
    power: <<Power lost || Пропало питание>>
    probe_fault: <<Probe fault || Неисправность датчика>>
    pulse_rate: <<Pulses too fast || Слишком частые импульсы>>
    reverse_flow: <<Reverse flow || Обратный поток>>
    signal: <<Signal input || Сигнальный вход>>
    threshold: <<Threshold crossed || Выход за порог>>
  # A notification is Markdown, and a name has to stay text.
  message: >-
    {{ words.get(alarm, alarm) }}:
    {{ device_name(trigger.entity_id) | regex_replace('[][<>*_`~|\\\\]|://', ' ') }},
    {{ trigger.to_state.attributes.source }}
conditions: "{{ alarm in alarms }}"
actions: !input notify
