blueprint:
  name: <<Notify of an alarm || Уведомить о тревоге>>
  description: >-
    <<For loggers, controllers, meters and doors. It watches all of them, unless you
    choose areas, labels or entities. ||
    Для УСПД, контроллеров, счётчиков и дверей. Следит за всеми, если не выбраны
    пространства, ярлыки или объекты.>>
  domain: automation
  input:
    areas:
      name: <<Areas || Пространства>>
      default: []
      selector:
        area: {multiple: true}
    labels:
      name: <<Labels || Ярлыки>>
      default: []
      selector:
        label: {multiple: true}
    sources:
      name: <<Alarm entities || Объекты «Тревога»>>
      default: []
      selector:
        entity:
          multiple: true
          filter: {integration: fieldlink, domain: event, device_class: fieldlink__alarm}
    alarms:
      name: <<Only these alarms || Только эти тревоги>>
      description: >-
        <<Leave it empty for every kind. ||
        Оставьте пустым, чтобы получать все.>>
      default: []
      selector:
        select:
          multiple: true
          mode: dropdown
          options:
            - {value: leak, label: <<Leak || Протечка>>}
            - {value: door_forced, label: <<Door forced || Дверь взломана>>}
            - {value: tamper, label: <<Tamper || Вскрытие>>}
            - {value: mains, label: <<Mains failure || Неисправность сети 220 В>>}
            - {value: power, label: <<Power lost || Пропало питание>>}
            - {value: temperature, label: <<Temperature out of range || Температура вне нормы>>}
            - {value: fan, label: <<Fan fault || Неисправность вентилятора>>}
            - {value: door_held_open, label: <<Door held open || Дверь не закрыта>>}
            - {value: continuous_flow, label: <<Continuous flow || Непрерывный расход>>}
            - {value: signal, label: <<Signal input active || Сработал сигнальный вход>>}
            - {value: threshold, label: <<Threshold crossed || Выход за порог>>}
            - {value: current, label: <<Current out of range || Ток в петле вне нормы>>}
            - {value: analog, label: <<Analog input out of range || Аналоговый вход вне нормы>>}
            - {value: reverse_flow, label: <<Reverse flow || Обратный поток>>}
            - {value: magnet, label: <<Magnet detected || Поднесён магнит>>}
            - {value: line_fault, label: <<Wiring fault || Обрыв или КЗ шлейфа>>}
            - {value: probe_fault, label: <<Probe fault || Неисправность датчика>>}
            - {value: meter_fault, label: <<Meter fault || Неисправность счётчика>>}
            - {value: gas_meter, label: <<Gas meter error || Ошибка газового счётчика>>}
            - {value: pulse_rate, label: <<Pulses too fast || Слишком частые импульсы>>}
            - {value: no_flow, label: <<No flow || Нет расхода>>}
            - {value: battery, label: <<Battery low || Батарея разряжена>>}
    notify:
      name: <<Notify with || Как уведомлять>>
      description: >-
        <<The variable message holds the text. ||
        Текст — в переменной message.>>
      default:
        - action: persistent_notification.create
          data:
            message: "{{ message }}"
            notification_id: "{{ notification_id }}"
      selector:
        action:

mode: queued
max: 10000
triggers:
  - trigger: fieldlink.alarm_active
    target: &target
      entity_id: !input sources
      area_id: !input areas
      label_id: !input labels
    options: &options
      alarms: !input alarms
actions:
  # Run by hand, it has no trigger to tell it of a finding.
  - if: "{{ trigger.message is undefined }}"
    then:
      - action: fieldlink.check_alarms
        target: *target
        data: *options
        response_variable: check
  - repeat:
      for_each: >-
        {{ check.findings if check is defined else
           [{'message': trigger.message, 'notification_id': trigger.notification_id, 'alarm': trigger.alarm}] }}
      sequence:
        - variables:
            message: "{{ repeat.item.message }}"
            notification_id: "{{ repeat.item.notification_id }}"
            alarm: "{{ repeat.item.alarm }}"
        - sequence: !input notify
