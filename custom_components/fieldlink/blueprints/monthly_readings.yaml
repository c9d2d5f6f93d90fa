blueprint:
  name: <<Send the meter readings every month || Отправлять показания счётчиков раз в месяц>>
  description: >-
    <<Closes the month's statement, and sends the readings, the use, the cost and a link
    to the file. If Home Assistant is down at that time, it does so at the next start. ||
    Закрывает ведомость за месяц и отправляет показания, расход, стоимость и ссылку на
    файл. Если Home Assistant в это время выключен, делает это при следующем запуске.>>
  domain: automation
  input:
    meters:
      name: <<Meters || Счётчики>>
      description: >-
        <<Leave it empty for all. ||
        Оставьте пустым, чтобы выбрать все.>>
      default: {}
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
        <<The variable message holds the text, and report the figures and the links. ||
        Текст — в переменной message, а цифры и ссылки — в report.>>
      default:
        - action: persistent_notification.create
          data:
            # Home Assistant would take a plain link to itself for one of its pages.
            message: >-
              {{ message | replace(report.xlsx_link, '<a target="_blank" href="%s">XLSX</a>' % report.xlsx_url) }}
      selector:
        action:

max_exceeded: silent
triggers:
  - trigger: time
    at: !input at
  - trigger: homeassistant
    event: start
    id: start
  - trigger: event
    event_type: automation_reloaded
    id: saved
variables:
  meters: !input meters
  day: !input day
  at: !input at
  due: >-
    {% set this_month = today_at(at).replace(day=day | int) %}
    {% set last_month = (this_month.replace(day=1) - timedelta(days=1)).replace(day=day | int) %}
    {{ as_timestamp(this_month if this_month <= now() else last_month) }}
  last_run: "{{ as_timestamp(this.attributes.last_triggered, 0) }}"
  is_start: "{{ trigger.id is defined and trigger.id == 'start' }}"
  is_saved: "{{ trigger.id is defined and trigger.id == 'saved' }}"
# One that has never run cannot know when it was made, so it looks back a week.
# One that has run just before a start may not have come to its end.
conditions: >-
  {% if not (is_start or is_saved) %} {{ now().day == day or 0 < last_run < due }}
  {% elif last_run %} {{ last_run < due or is_start and as_timestamp(now()) - last_run < 900 }}
  {% else %} {{ as_timestamp(now()) - due < 7 * 86400 }}
  {% endif %}
actions:
  # After a start, the devices need a moment to report.
  - delay: "{{ 60 if is_start else 0 }}"
  - variables:
      end: "{{ (due | as_datetime | as_local).replace(hour=0, minute=0, second=0) }}"
  - action: fieldlink.meter_report
    target: "{{ meters or {'entity_id': 'all'} }}"
    data:
      start: "{{ (as_datetime(end).replace(day=1, tzinfo=none) - timedelta(days=1)).replace(day=day | int) }}"
      end: "{{ end }}"
      close: true
    response_variable: report
  - condition: "{{ not is_start or last_run < due or report.is_newly_closed }}"
  - variables:
      # A notification is Markdown, and a name has to stay text.
      message: |-
        {% set words = {
          'no_readings': '<<readings are missing || не хватает показаний>>',
          'stale': '<<the readings end early || показания устарели>>',
          'unpriced': '<<partly without a price || частично без тарифа>>',
          'replaced': '<<replaced || счётчик заменён>>',
          'corrected': '<<corrected || расход исправлен>>',
          'water': '<<water || вода>>',
          'gas': '<<gas || газ>>',
          'electricity': '<<electricity || электроэнергия>>',
          'heat': '<<heat || тепло>>',
          'heat_gcal': '<<heat || тепло>>',
        } -%}
        {% macro cost(row) %}{{ '' if row.cost is none else ', %.2f %s' | format(row.cost, row.currency) }}{% endmacro -%}
        {% macro estimated(row) %}{{ ', <<estimated || расчётное значение>>' if row.estimated else '' }}{% endmacro -%}
        {% set is_long = report.meters | count > 30 -%}
        {% set listed = report.meters | selectattr('use', 'none') | list if is_long else report.meters -%}
        <<Meter readings || Показания счётчиков>>, {{ end[:10] }} 00:00, <<with the use since the last statement || с расходом после прошлой ведомости>>:
        {% for meter in listed[:30] -%}
        - {{ meter.name if meter.name == meter.entity_id else meter.name | regex_replace('[][<>*_`~|\\\\]|://', ' ') }}:
        {%- if meter.use is none %} <<no reading || нет показаний>>
        {%- else %} {{ '?' if meter.end_reading is none else meter.end_reading | round(3) }} {{ meter.unit or '' }} ({{ '+' if meter.use >= 0 else '' }}{{ meter.use | round(3) }}){{ cost(meter) }}{{ estimated(meter) }}
        {%- for remark in meter.remarks if remark != 'unpriced' or meter.cost is not none %}, {{ words[remark] }}{% endfor %}
        {%- endif %}
        {% endfor -%}
        {% if listed | count > 30 %}- <<and more without readings || и ещё без показаний>>: {{ listed | count - 30 }}
        {% endif -%}
        {% for total in report.totals if total.meters > 1 and total.use is not none and total.kind in words -%}
        - <<Total || Итого>>, {{ words[total.kind] }}: {{ total.use | round(3) }} {{ total.unit }}{{ cost(total) }}{{ estimated(total) }}
        {% endfor %}
        <<The statement || Ведомость>>: {{ report.xlsx_link }}
  - sequence: !input notify
