/** The dialogs that price meters, correct one, and undo what was entered. */

import { html, nothing } from "lit";
import { localDay, localTime, number, unitName } from "../../base/format";
import { Failure, session } from "../../base/session";
import { t } from "../../base/text";
import { askFirst, notify, STAY, showDialog } from "../../parts/dialog";
import type { Form } from "../../parts/form";
import { notice } from "../../parts/widgets";
import type { HistoryItem, Meter, MeterDetails, MeterList } from "./model";

const PRICES_TOLD = 4;

/**
 * Sends edits for meters as they were when a dialog opened. The integration refuses one
 * for a newer meter. Once the user has been told what is new, they edit the newer one.
 */
class Seen<T> {
  constructor(
    public seen: T,
    private readonly renew: () => Promise<[T, news: string]>,
  ) {}

  async send<R>(work: (seen: T) => Promise<R>): Promise<R> {
    try {
      return await work(this.seen);
    } catch (error) {
      const { code, message } = Failure.of(error);
      if (code !== "meter_edited_meanwhile") throw error;
      const [newer, news] = await this.renew();
      this.seen = newer;
      throw new Failure(`${message} ${news}`, code);
    }
  }
}

export function seenMeter(opened: MeterDetails): Seen<MeterDetails> {
  return new Seen(opened, async () => {
    const newer = await session.read<MeterDetails>("meters/get", { meter: opened.id });
    const state = ({ sort, id, withdrawn }: HistoryItem) => `${sort} ${id} ${!withdrawn}`;
    const known = new Set(opened.history.map(state));
    const news = newer.history
      .filter((item) => !known.has(state(item)))
      .map(({ label, withdrawn }) =>
        withdrawn ? t("meters.was_undone", { entry: label }) : label,
      );
    return [newer, news.length ? t("meters.news", { entries: news.join("; ") }) : ""];
  });
}

export const aimedAt = ({ id, revision }: MeterDetails) => ({ meter: id, revision });

/** What the meters cost now. Hot and cold water are one kind, and differ only by that. */
function presentPrices(meters: Meter[]) {
  const byPrice = new Map(meters.toReversed().map(({ price, name }) => [price, name]));
  const [only = null] = byPrice.keys();
  if (byPrice.size < 2) {
    return only === null ? nothing : html`<p>${t("prices.present", { price: number(only) })}</p>`;
  }
  const some = [...byPrice]
    .slice(0, PRICES_TOLD)
    .map(([price, name]) => `${number(price)} (${name})`);
  return notice(t("prices.differ", { prices: some.join("; ") }), "warning");
}

export function setPrice(meters: Meter[]): Promise<boolean> {
  const ids = new Set(meters.map(({ id }) => id));
  const seen = new Seen(meters, async () => {
    const list = await session.read<MeterList>("meters/list");
    return [list.meters.filter(({ id }) => ids.has(id)), ""];
  });
  const [first, ...others] = meters;
  const unit = unitName(first?.unit ?? null);
  const zone = (form: Form, number: 2 | 3) => html`<div class="pair">
    ${form.input(`price_${number}`, t(`prices.price_${number}`), { type: "decimal" })}
    ${form.input(`hours_${number}`, t(`prices.hours_${number}`))}
  </div>`;
  return showDialog({
    title: others.length ? t("prices.set_many", { count: others.length + 1 }) : t("prices.set"),
    body: ({ form }) => html`${presentPrices(seen.seen)}
      ${form.input("price", t("prices.price", { unit, currency: session.hass.config.currency }), { type: "decimal", required: true })}
      ${form.input("price_from", t("prices.from"), { type: "date", hint: t("prices.from_hint") })}
      <details>
        <summary>${t("prices.zones")}</summary>
        <p class="muted">${t("prices.zones_hint")}</p>
        ${zone(form, 2)} ${zone(form, 3)}
      </details>`,
    action: t("common.save"),
    submit: async (typed) => {
      await seen.send((all) => {
        const revisions = Object.fromEntries(all.map(({ id, revision }) => [id, revision ?? 0]));
        return session.change("meters/set_price", { ...typed.all(), revisions });
      });
      notify(t("common.saved"));
    },
  });
}

/** A dialog whose edit may book far more than usual, and is then made only if asked again. */
function booking(
  title: string,
  opened: MeterDetails,
  body: (form: Form, unit: string) => unknown,
  send: (meter: MeterDetails, fields: object) => Promise<unknown>,
): Promise<boolean> {
  const seen = seenMeter(opened);
  let excess: string | undefined;
  return showDialog({
    title,
    body: ({ form }) => html`${body(form, unitName(opened.unit))}
    ${excess ? notice(t("corrections.too_much", { amount: excess }), "warning") : nothing}`,
    action: () => t(excess ? "corrections.save_anyway" : "common.save"),
    onInput: () => {
      excess = undefined;
    },
    submit: async (typed) => {
      const fields = { ...typed.all(), confirm: !!excess };
      try {
        return await seen.send((meter) => send(meter, { ...fields, ...aimedAt(meter) }));
      } catch (error) {
        const failure = Failure.of(error);
        if (failure.code !== "meter_books_too_much") throw failure;
        excess = failure.facts.amount;
        return STAY;
      }
    },
  });
}

export function correct(opened: MeterDetails): Promise<boolean> {
  const moment = { type: "datetime-local", required: true } as const;
  const [midnight, now] = [`${localDay()}T00:00`, localTime()];
  return booking(
    t("corrections.correct"),
    opened,
    (form, unit) => html`<p class="muted">${t("corrections.correct_text")}</p>
      ${form.input("start", t("corrections.start"), { ...moment, value: midnight })}
      ${form.input("end", t("corrections.end"), { ...moment, value: now })}
      ${form.input("amount", t("corrections.amount", { unit }), { type: "decimal", required: true })}`,
    ({ last_correction }, fields) =>
      session.change("meters/correct", { ...fields, last_correction }),
  );
}

export function addReading(opened: MeterDetails): Promise<boolean> {
  const now = localTime();
  return booking(
    t("corrections.add_reading"),
    opened,
    (form, unit) => html`<p class="muted">${t("corrections.reading_text")}</p>
      ${form.input("reading", t("corrections.reading", { unit }), { type: "decimal", required: true })}
      ${form.input("at", t("corrections.read_at"), { type: "datetime-local", required: true, value: now })}`,
    (_, fields) => session.change("meters/add_reading", fields),
  );
}

export function editDetails(opened: MeterDetails): Promise<boolean> {
  const seen = seenMeter(opened);
  const names = ["account", "serial", "verify_by"] as const;
  return showDialog({
    title: t("meters.edit_details"),
    body: ({ form }) =>
      names.map((name) =>
        form.input(name, t(`meters.${name}`), {
          value: opened[name] ?? "",
          type: name === "verify_by" ? "date" : "text",
        }),
      ),
    action: t("common.save"),
    submit: (typed) =>
      seen.send((meter) => {
        // What was left as it stood goes back as it is by now.
        const value = (name: (typeof names)[number]) =>
          typed.text(name) === (opened[name] ?? "") ? (meter[name] ?? "") : typed.text(name);
        const details = Object.fromEntries(names.map((name) => [name, value(name)]));
        return session.change("meters/edit_details", { ...details, ...aimedAt(meter) });
      }),
  });
}

/** Undo an entry or a correction, or bring it back. */
export function review(opened: MeterDetails, entry: HistoryItem): Promise<boolean> {
  const seen = seenMeter(opened);
  const holds = !!entry.withdrawn;
  const fields = { sort: entry.sort, item: entry.id, holds };
  return askFirst(
    t(holds ? "meters.ask_restore" : "meters.ask_undo"),
    t("meters.review_text", { entry: entry.label }),
    t(holds ? "meters.restore" : "meters.undo"),
    () => seen.send((meter) => session.change("meters/review", { ...fields, ...aimedAt(meter) })),
  );
}
