/** One meter: its figures, its chart, its succession, and all that was entered for it. */

import { mdiCogOutline, mdiPencilOutline, mdiPlus, mdiSwapHorizontal } from "@mdi/js";
import { html } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { ago, amount, day, NONE, when } from "../../base/format";
import { SETTINGS } from "../../base/hass";
import { Live } from "../../base/live";
import { backTo, param } from "../../base/router";
import { type Key, t } from "../../base/text";
import { element, View } from "../../base/view";
import { table } from "../../parts/table";
import { button, card, facts, heading, linkButton, loaded } from "../../parts/widgets";
import "./chart";
import { addReading, correct, editDetails, review, setPrice } from "./edits";
import { exchange } from "./exchange";
import { type FittedMeter, type HistoryItem, type MeterDetails, warningChips } from "./model";

const LISTED_APART = ["exchange", "price", "correction", "reading"];

@element("fieldlink-meter")
export class MeterPage extends View {
  private readonly meterId = param("id");
  private readonly meter = new Live<MeterDetails>(this, "meters/get", {
    fields: () => ({ meter: this.meterId }),
    topics: ["entries"],
    every: 15,
    rest: 1,
  });

  protected override render() {
    const { value } = this.meter;
    const settings = `${SETTINGS}#config_entry=${value?.entry_id}`;
    const actions = value && linkButton(t("common.settings"), settings, { icon: mdiCogOutline });
    return html`${heading(value?.name ?? t("meters.meter"), actions, backTo("meters"))}
    ${loaded(this.meter, content)}`;
  }
}

function content(meter: MeterDetails) {
  const { unit, history } = meter;
  const items = (none: Key, fits: (type: string) => boolean) => {
    const found = history.filter(({ type }) => fits(type));
    const key = ({ sort, id }: HistoryItem) => `${sort}${id}`;
    return found.length
      ? html`<ul class="list">${repeat(found, key, (each) => item(each, meter))}</ul>`
      : html`<p class="muted">${t(none)}</p>`;
  };
  const add = (label: Key, onClick: () => unknown, icon = mdiPlus) =>
    button(t(label), onClick, { icon });
  const contact = meter.last_contact;
  return html`
    <div class="card">
      <div class="figures">${facts([
        [t("meters.reading"), amount(meter.reading, unit)],
        [t("meters.this_month"), amount(meter.this_month, unit)],
        [t("meters.last_month"), amount(meter.last_month, unit)],
        [t("meters.last_contact"), html`<span title=${when(contact)}>${ago(contact)}</span>`],
      ])}</div>
      <div class="heading">
        ${facts([
          [t("meters.kind"), meter.kinds[meter.kind ?? ""]],
          [t("meters.area"), meter.area],
          [t("meters.account"), meter.account],
          [t("meters.serial"), meter.serial],
          [t("meters.verify_by"), meter.verify_by && day(meter.verify_by)],
        ])}
        <div class="actions">
          ${warningChips(meter)} ${add("meters.edit_details", () => editDetails(meter), mdiPencilOutline)}
        </div>
      </div>
    </div>
    <fieldlink-chart .meter=${meter.id} .unit=${unit}></fieldlink-chart>
    ${card(
      t("exchange.succession"),
      html`${succession(meter)} ${items("exchange.none", (type) => type === "exchange")}`,
      add("exchange.title", () => exchange(meter), mdiSwapHorizontal),
    )}
    <div class="halves">
      ${card(
        t("prices.title"),
        items("prices.none", (type) => type === "price"),
        add("prices.set", () => setPrice([meter])),
      )}
      ${card(
        t("corrections.title"),
        items("corrections.none", (type) => type === "correction" || type === "reading"),
        [
          add("corrections.correct", () => correct(meter)),
          add("corrections.add_reading", () => addReading(meter)),
        ],
      )}
    </div>
    ${card(
      t("meters.other_entries"),
      items("meters.no_other_entries", (type) => !LISTED_APART.includes(type)),
    )}`;
}

function succession({ succession: rows, unit }: MeterDetails) {
  const until = ({ until }: FittedMeter) => (until ? when(until) : t("exchange.in_use"));
  return table({
    label: t("exchange.succession"),
    rows: rows.toReversed(),
    columns: [
      { label: t("meters.serial"), cell: ({ serial }) => serial ?? NONE },
      { label: t("exchange.since"), cell: ({ since }) => when(since) },
      { label: t("exchange.until"), cell: until },
      {
        label: t("exchange.first"),
        cell: (row) => amount(row.first_reading, unit),
        look: "number",
      },
      {
        label: t("exchange.final"),
        cell: (row) => amount(row.final_reading, unit),
        look: "number",
      },
    ],
  });
}

function item(entry: HistoryItem, meter: MeterDetails) {
  const { label, entered, withdrawn } = entry;
  const signed = ([by, at]: [string, number]) => [by, at && when(at)].filter(Boolean).join(", ");
  const notes = [signed(entered), withdrawn && t("meters.undone", { by: signed(withdrawn) })];
  return html`<li>
    <span class="text">
      ${withdrawn ? html`<s>${label}</s>` : label}<small>${notes.filter(Boolean).join(" · ")}</small>
    </span>
    ${button(t(withdrawn ? "meters.restore" : "meters.undo"), () => review(meter, entry), { of: label })}
  </li>`;
}
