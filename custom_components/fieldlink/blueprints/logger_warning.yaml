blueprint:
  name: <<Warn of a silent or flat logger || Предупредить о молчании или разряде УСПД>>
  description: >-
    <<Also serves radio and wired meters. It watches all of them, unless you choose
    areas, labels or entities. ||
    Подходит и для радиосчётчиков, и для проводных. Следит за всеми, если не выбраны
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
    sensors:
      name: <<Overdue and Battery entities || Объекты «Нет связи» и «Батарея»>>
      default: []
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
            notification_id: "{{ notification_id }}"
      selector:
        action:

mode: queued
max: 10000
triggers:
  - trigger: fieldlink.warning_active
    target: &target
      entity_id: !input sensors
      area_id: !input areas
      label_id: !input labels
actions:
  # Run by hand, it has no trigger to tell it of a finding.
  - if: "{{ trigger.message is undefined }}"
    then:
      - action: fieldlink.check_warnings
        target: *target
        response_variable: check
  - repeat:
      for_each: >-
        {{ check.findings if check is defined else
           [{'message': trigger.message, 'notification_id': trigger.notification_id}] }}
      sequence:
        - variables:
            message: "{{ repeat.item.message }}"
            notification_id: "{{ repeat.item.notification_id }}"
        - sequence: !input notify
