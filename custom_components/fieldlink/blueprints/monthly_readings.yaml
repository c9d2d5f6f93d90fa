blueprint:
  name: <<Send the meter readings every month || Отправлять показания счётчиков раз в месяц>>
  description: >-
    <<Sends each meter's dial, and its use since the same day a month ago. ||
    Отправляет показания каждого счётчика и расход с того же числа прошлого месяца.>>
  domain: automation
  input:
    meters:
      name: <<Meters || Счётчики>>
      selector:
        target:
          entity: {integration: fieldlink, domain: sensor}
    day:
      name: <<Day of the month || Число месяца>>
      default: 25
      selector:
        number: {min: 1, max: 28, mode: box}
    at:
      name: <<Time || Время>>
      default: "10:00:00"
      selector:
        time:
    notify:
      name: <<Notify with || Как уведомлять>>
      description: >-
        <<The variable message holds the text, and report the figures and csv_url. ||
        Текст — в переменной message, а цифры и ссылка csv_url — в report.>>
      default:
        - action: persistent_notification.create
          data:
            message: "{{ message }}"
      selector:
        action:

triggers:
  - trigger: time
    at: !input at
variables:
  day: !input day
conditions: "{{ now().day == day }}"
actions:
  - action: fieldlink.meter_report
    target: !input meters
    data:
      start: "{{ (today_at().replace(day=1) - timedelta(days=1)).replace(day=day | int) }}"
      end: "{{ today_at() }}"
    response_variable: report
  - variables:
      # A notification is Markdown, and a name has to stay text.
      message: |-
        <<Meter readings || Показания счётчиков>>, {{ now().date() }} 00:00, <<with a month's use || с расходом за месяц>>:
        {% for meter in report.meters -%}
        - {{ meter.name | regex_replace('[][<>*_`~|\\\\]|://', ' ') }}: {% if meter.end_reading is none %}<<no reading || нет показаний>>{% else %}{{ meter.end_reading }} {{ meter.unit or '' }} (+{{ meter.use }}){{ ', <<estimated || расчётное значение>>' if meter.estimated else '' }}{% endif %}
        {% endfor %}
  - sequence: !input notify
