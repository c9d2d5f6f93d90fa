blueprint:
  name: <<Continuous night flow || Непрерывный ночной расход>>
  description: >-
    <<Water that runs in every hour of the night is a sign of a leak. The meter has to be
    logged hourly. ||
    Расход в каждый ночной час — признак утечки. Показания должны
    записываться каждый час.>>
  domain: automation
  input:
    meter:
      name: <<Meter's statistic || Статистика счётчика>>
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
        <<After the logger's first call of the day. ||
        После первого за день сеанса связи.>>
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
      selector:
        action:

triggers:
  - trigger: time
    at: !input check_at
variables:
  meter: !input meter
  first_hour: !input first_hour
  hours: !input hours
  litres: !input litres
actions:
  - action: recorder.get_statistics
    data:
      statistic_ids: !input meter
      start_time: "{{ today_at() + timedelta(hours=first_hour) }}"
      end_time: "{{ today_at() + timedelta(hours=first_hour + hours) }}"
      period: hour
      types: [change]
      units: {volume: L}
    response_variable: night
  - variables:
      flows: "{{ night.statistics.get(meter, []) | map(attribute='change') | map('round', 1) | list }}"
  - condition: "{{ flows | length >= hours and flows | min >= litres }}"
  - variables:
      message: >-
        <<Water ran all night || Вода текла всю ночь>>: {{ flows | min }} <<L/h || л/ч>>, `{{ meter }}`
  - sequence: !input notify
