"""The columns of both sheets. Their titles are public, and read in both languages."""

from ..sheets.columns import Column, Layout

PEOPLE = Layout(
    {
        "id": Column(
            "Id",
            "Ид",
            "person id, user id, employee id, employee number, personnel number,"
            "идентификатор, табельный номер, таб №, табельный №",
            is_code=True,
        ),
        "name": Column(
            "Name",
            "ФИО",
            "full name, person, resident, tenant, employee, user name, cardholder,"
            "фамилия имя отчество, полное имя, жилец, житель, сотрудник, владелец",
        ),
        "cards": Column(
            "Cards",
            "Карты",
            "card, card number, card numbers, card no, card id, uid, tag, tags, tag id,"
            "token, token data, badge, badge number, fob, карта, номер карты, № карты,"
            "код карты, пропуск, пропуска, номер пропуска, ключ, ключи, код ключа",
            is_code=True,
            is_list=True,
        ),
        "doors": Column("Doors", "Двери", "door, дверь, точки доступа", is_list=True),
        "groups": Column(
            "Groups",
            "Группы",
            "group, access group, access groups, access level, группа, группа доступа,"
            "группы доступа, уровень доступа",
            is_list=True,
        ),
        "valid_from": Column(
            "First day",
            "Первый день",
            "valid from, valid from date, start, start date, from, activation date,"
            "действует с, действителен с, начало, дата начала, начало действия,"
            "начало действия пропуска",
        ),
        "valid_until": Column(
            "Last day",
            "Последний день",
            "valid until, valid to, valid till, end, end date, until, expires, expiry,"
            "expiry date, expiration, expiration date, действует до, действителен до,"
            "окончание, дата окончания, окончание действия, срок действия,"
            "окончание действия пропуска",
        ),
        "suspended": Column(
            "Suspended",
            "Приостановлен",
            "blocked, barred, is barred, disabled, inactive, card inactive,"
            "заблокирован, заблокирована, блокировка, уволен",
        ),
        "note": Column(
            "Note",
            "Примечание",
            "notes, comment, comments, remark, remarks, примечания, комментарий,"
            "заметка",
        ),
        # Other systems have these, and an export does not.
        "first_name": Column("First name", "Имя", "given name, forename"),
        "middle_name": Column("Middle name", "Отчество", "patronymic"),
        "last_name": Column("Last name", "Фамилия", "surname, family name"),
        "facility": Column("Facility", "Серия", "facility code, site code"),
        "enabled": Column("Enabled", "Активен", "active, is active, включён"),
    },
    ({"id"}, {"name"}, {"first_name"}, {"last_name"}),
)
PEOPLE_EXPORTED = list(PEOPLE.columns)[:9]

METERS = Layout(
    {
        "imei": Column(
            "IMEI",
            "IMEI",
            "logger, logger imei, имей, imei модема, imei успд",
            is_code=True,
        ),
        "key": Column("Key", "Ключ", "encryption key, ключ шифрования", is_code=True),
        "port": Column("Port", "Порт"),
        "listen_address": Column("Listen address", "Адрес прослушивания"),
        "input": Column(
            "Input", "Вход", "input number, channel, номер входа, № входа, канал"
        ),
        "device": Column("Device", "Устройство", "line, gateway, линия, шлюз"),
        "address": Column(
            "Address", "Адрес", "network address, сетевой адрес", is_code=True
        ),
        "name": Column(
            "Name", "Название", "meter, meter name, наименование, имя, счётчик"
        ),
        "kind": Column(
            "Kind",
            "Ресурс",
            "type, meter type, utility, resource, service, тип, тип счётчика, услуга,"
            "вид ресурса, коммунальный ресурс",
        ),
        "weight": Column(
            "Pulse weight",
            "Вес импульса",
            "weight, pulse value, вес, цена импульса",
        ),
        "reading": Column(
            "Reading",
            "Показание",
            "dial, meter reading, starting reading, initial reading, current reading,"
            "last meter value, показания, начальное показание, начальные показания,"
            "текущее показание, текущие показания",
        ),
        "read_at": Column(
            "Reading date",
            "Дата показания",
            "date of reading, read on, last read date, дата показаний,"
            "дата снятия показаний",
        ),
        "price": Column(
            "Price",
            "Тариф",
            "unit price, rate, tariff, цена",
        ),
        "area": Column(
            "Area",
            "Помещение",
            "flat, apartment, room, квартира, кв, № квартиры, номер квартиры",
            is_code=True,
        ),
        "account": Column(
            "Account",
            "Лицевой счёт",
            "account number, account no, л/с, номер лицевого счёта",
            is_code=True,
        ),
        "serial": Column(
            "Serial",
            "Заводской номер",
            "serial number, serial no, s/n, meter no, meter number, серийный номер,"
            "заводской №, номер счётчика, заводской (серийный) номер пу",
            is_code=True,
        ),
        "verify_by": Column(
            "Verify by",
            "Поверка до",
            "next verification, verification due, следующая поверка, срок поверки,"
            "дата следующей поверки",
        ),
        "parent": Column(
            "Parent",
            "Общий счётчик",
            "parent meter, common meter, main meter, общедомовой счётчик, одпу",
        ),
        # A radio meter has nothing else to go by.
        "entity": Column("Entity", "Объект", "entity id"),
    },
    (
        *({"imei"}, {"device", "address"}, {"entity", "kind"}),
        # These lack their devices, and must not pass for people.
        *({"weight"}, {"reading"}, {"kind", "price"}),
    ),
)
LAYOUTS = (METERS, PEOPLE)
"""Both have a name, so meters are looked for first."""
