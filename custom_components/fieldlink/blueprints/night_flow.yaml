blueprint:
  name: <<Continuous night flow || Непрерывный ночной расход>>
  description: >-
    <<Water that runs in every hour of the night is a sign of a leak. It watches all
    water meters with hourly readings, unless you choose areas, labels or one meter. ||
    Расход в каждый ночной час — признак утечки. Следит за всеми счётчиками воды с
    почасовыми показаниями, если не выбраны пространства, ярлыки или один счётчик.>>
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
    meter:
      name: <<Meter's statistic || Статистика счётчика>>
      default: ""
      selector:
        statistic:
    first_hour:
      name: <<The night begins at || Начало ночи>>
      default: 1
      selector:
        number: {min: 0, max: 4, unit_of_measurement: h}
    hours:
      name: <<It lasts || Длительность>>
      default: 4
      selector:
        number: {min: 2, max: 6, unit_of_measurement: h}
    litres:
      name: <<Least flow in an hour || Наименьший расход за час>>
      default: 5
      selector:
        number: {min: 1, max: 1000, mode: box, unit_of_measurement: L}
    check_at:
      name: <<Check at || Время проверки>>
      description: >-
        <<Readings that come later are checked as they come. ||
        Показания, которые придут позже, проверяются по мере поступления.>>
      default: "10:00:00"
      selector:
        time:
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
  - trigger: fieldlink.night_flow
    target: &target
      area_id: !input areas
      label_id: !input labels
    options: &options
      statistic_id: !input meter
      first_hour: !input first_hour
      hours: !input hours
      litres: !input litres
      check_at: !input check_at
variables:
  meter: !input meter
actions:
  # Run by hand, it has no trigger to tell it of a finding.
  - if: "{{ trigger.message is undefined }}"
    then:
      - action: fieldlink.check_night_flow
        target: *target
        data: *options
        response_variable: check
  - repeat:
      for_each: >-
        {{ check.findings if check is defined else
           [{'message': trigger.message, 'notification_id': trigger.notification_id, 'flows': trigger.flows}] }}
      sequence:
        - variables:
            message: "{{ repeat.item.message }}"
            notification_id: "{{ repeat.item.notification_id }}"
            flows: "{{ repeat.item.flows }}"
        - sequence: !input notify
